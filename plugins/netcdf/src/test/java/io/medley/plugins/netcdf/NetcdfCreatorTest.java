package io.medley.plugins.netcdf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import io.medley.api.model.Field;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetcdfCreatorTest {
  @BeforeAll
  static void needsTheLibrary() {
    try {
      Libnetcdf.call("initialize");
    } catch (IOException absent) {
      abort(absent.getMessage());
    }
  }

  @ParameterizedTest
  @CsvSource({"100, 2", "30000, 5"})
  void onlyAFieldOfOverFourGigabytesNeedsTheLargeFormat(
      int side, byte version, @TempDir Path folder) throws IOException {
    List<Field.Dimension> square =
        List.of(new Field.Dimension("y", side), new Field.Dimension("x", side));
    Field mean = new Field("heat", square, List.of(), Map.of());
    Path file = folder.resolve("fields.nc");

    NetcdfCreator.create(
        file, List.of(mean, mean.renamed("heat_sd", Map.of())), Optional.of("time"), List.of());

    assertThat(Files.readAllBytes(file)).startsWith('C', 'D', 'F', version);
  }
}
