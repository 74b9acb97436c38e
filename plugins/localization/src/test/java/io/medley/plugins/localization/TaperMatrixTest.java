package io.medley.plugins.localization;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.model.Geometry;
import io.medley.api.model.Taper;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TaperMatrixTest {
  @ParameterizedTest
  @CsvSource({"GAUSSIAN, 5, 0.001", "GAUSSIAN, 8, 0.07", "GASPARI_COHN, 10, 1e-12"})
  void isDampedJustEnoughToBeSemiDefiniteOnARing(Taper taper, double radius, double damping) {
    double[][] ones = new double[40][40];
    Arrays.stream(ones).forEach(each -> Arrays.fill(each, 1));
    double[][] matrix = new double[40][40];
    new TaperMatrix(Geometry.ring(40), taper, radius).addTapered(matrix, ones, radius, 0);
    double[] row = matrix[0];
    assertThat(row[39]).isCloseTo(taper.weight(1 / radius), within(damping));

    // The eigenvalues of a circulant matrix are the Fourier transform of a row.
    double[] eigenvalues = new double[40];
    for (int wave = 0; wave < 40; wave++) {
      for (int k = 0; k < 40; k++) {
        eigenvalues[wave] += row[k] * Math.cos(2 * Math.PI * wave * k / 40);
      }
    }
    assertThat(Arrays.stream(eigenvalues).min().orElseThrow()).isGreaterThan(-1e-12);
  }
}
