package io.medley.results.folder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.medley.io.storage.AppendOnlyFile;
import io.medley.io.storage.CsvFile;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CellQueueTest {
  @TempDir Path folder;

  @Test
  void theCellsOfManyBlocksArriveInOrderAndADrainLeavesNoneBehind() {
    Path path = folder.resolve("table.csv");
    StringBuilder expected = new StringBuilder();
    try (AppendOnlyFile file = new AppendOnlyFile(path, 0);
        CellQueue cells = new CellQueue(new CsvFile(file))) {
      for (int row = 0; row < 50_000; row++) {
        cells.number(row);
        cells.encoded(CsvFile.encode(row % 3 == 0 ? "" : "a"));
        cells.number(Double.NaN);
        cells.number(row + 0.5);
        cells.endRow();
        expected.append(row + (row % 3 == 0 ? ",,," : ",a,,") + row + ".5\n");
        if (row == 30_000) {
          cells.drain();
          assertThat(file.flush(false)).isEqualTo(expected.length());
        }
      }
    }
    assertThat(path).content().isEqualTo(expected.toString());
  }

  @Test
  void aFailureOfTheWritingThreadReachesTheCaller() {
    AppendOnlyFile closed = new AppendOnlyFile(folder.resolve("table.csv"), 0);
    closed.close();
    CellQueue cells = new CellQueue(new CsvFile(closed));
    // One block, which overflows the file's buffer, and a rest that does not.
    for (int cell = 0; cell < 8200; cell++) {
      cells.number(1 / 3.0);
    }

    assertThatThrownBy(cells::close)
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContaining("table.csv");
  }
}
