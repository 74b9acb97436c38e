package io.medley.report;

import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;

class CsvCursorTest {
  @Property(tries = 300, seed = "1")
  void numbersAreExactlyThoseOfTheJdk(
      @ForAll long digits,
      @ForAll @IntRange(max = 63) int shift,
      @ForAll @IntRange(min = -5, max = 25) int scale)
      throws IOException {
    BigDecimal number = BigDecimal.valueOf(digits >> shift, scale);
    Path file = Files.createTempFile("table", ".csv");
    Files.writeString(file, "a,b\n" + number.toPlainString() + "," + number + "\n");
    try (CsvCursor table = new CsvCursor(file)) {
      assertThat(table.next()).isTrue();
      assertThat(new double[] {table.number(0), table.number(1)})
          .containsOnly(Double.parseDouble(number.toString()));
    } finally {
      Files.delete(file);
    }
  }

  @Property(tries = 20, seed = "1")
  void readsWhatACsvLibraryWroteAcrossManyBuffers(
      @ForAll @Size(min = 2, max = 90)
          List<@Chars({'a', 'é', ',', '"', '\n', '\r', ' '}) @StringLength(max = 40) String> cells)
      throws IOException {
    Path file = Files.createTempFile("table", ".csv");
    try (CsvWriter writer = CsvWriter.builder().build(file)) {
      for (int row = 0; row <= 300; row++) {
        writer.writeRecord(cells);
      }
    }
    try (CsvCursor table = new CsvCursor(file)) {
      assertThat(table.header()).isEqualTo(cells);
      for (int row = 0; row < 300; row++) {
        assertThat(table.next()).isTrue();
        assertThat(table.text(row % cells.size())).isEqualTo(cells.get(row % cells.size()));
      }
      assertThat(table.next()).isFalse();
    } finally {
      Files.delete(file);
    }
  }
}
