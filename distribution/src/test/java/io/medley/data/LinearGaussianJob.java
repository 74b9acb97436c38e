package io.medley.data;

import io.medley.api.math.Rows;
import io.medley.testing.Cli;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A random linear-Gaussian job with no filter and no size, and its exact answer. Its rows are
 * variables that decay, wander or stay constant, and estimated parameters that add to them.
 */
final class LinearGaussianJob {
  final List<String> names = new ArrayList<>();
  final ExactKalman exact;

  private final Random random;
  private final int variables;
  private final int size;
  private final boolean byEquations;
  private final double[][] transition;
  private final double[] noise;
  private final double[] mean;
  private final double[] variance;
  private final double[] inputGain;
  private final double[][] operator;
  private final double[] error;
  private final StringBuilder readings = new StringBuilder("t");
  private final StringBuilder inputs = new StringBuilder("t,u\n");

  LinearGaussianJob(long seed) {
    random = new Random(new Random(seed).nextLong());
    variables = 1 + random.nextInt(12);
    byEquations = random.nextBoolean();
    size = variables + (byEquations ? random.nextInt(3) : 0);
    transition = new double[size][size];
    noise = new double[size];
    mean = new double[size];
    variance = new double[size];
    inputGain = new double[size];
    boolean noisy = random.nextInt(5) > 0;
    for (int i = 0; i < size; i++) {
      names.add((i < variables ? "x" : "p") + i);
      mean[i] = Math.rint(10 * random.nextGaussian());
      variance[i] = Math.pow(10, random.nextInt(-1, 7));
      transition[i][i] = 1;
      if (i < variables && random.nextInt(4) > 0) {
        chooseDynamics(i, noisy);
      }
    }
    operator = new double[1 + random.nextInt(variables)][size];
    error = new double[operator.length];
    for (int a = 0; a < operator.length; a++) {
      operator[a][random.nextInt(variables)] = random.nextGaussian();
      operator[a][random.nextInt(variables)] = 1;
      error[a] = Math.pow(10, random.nextDouble(-2, 1));
      readings.append(",y").append(a);
    }
    exact = new ExactKalman(transition, CommonOps_DDRM.diag(noise).get2DData(), mean, variance);
    simulate((int) Math.round(15 * Math.pow(100, random.nextDouble())));
  }

  private void chooseDynamics(int row, boolean noisy) {
    boolean wanders = random.nextInt(4) == 0;
    transition[row][row] = wanders ? 1 : random.nextDouble(-0.5, 1);
    // Only later rows drive a variable that decays, so nothing grows without limit.
    for (int k = row + 1; !wanders && k < size; k++) {
      transition[row][k] = random.nextInt(3) == 0 ? 0.5 * random.nextGaussian() : 0;
    }
    noise[row] = noisy && random.nextInt(5) > 0 ? Math.pow(10, random.nextDouble(-3, 1)) : 0;
    inputGain[row] = byEquations && random.nextInt(3) == 0 ? random.nextGaussian() : 0;
  }

  private void simulate(int rows) {
    double[] truth = new double[size];
    Arrays.setAll(truth, i -> mean[i] + Math.sqrt(variance[i]) * random.nextGaussian());
    double missing = random.nextBoolean() ? 0 : 0.3;
    int time = 0;
    for (int row = 0; row < rows; row++) {
      int gap = random.nextInt(10) == 0 ? 2 + random.nextInt(5) : 1;
      double input = random.nextGaussian();
      inputs.append(time).append(',').append(input).append('\n');
      double[] push = Arrays.stream(inputGain).map(gain -> gain * input).toArray();
      for (int step = 0; step < gap; step++) {
        double[] last = truth.clone();
        Arrays.setAll(
            truth,
            i ->
                Rows.dot(transition[i], last)
                    + push[i]
                    + Math.sqrt(noise[i]) * random.nextGaussian());
      }
      time += gap;
      exact.advance(gap, push);
      readings.append('\n').append(time);
      for (int a = 0; a < operator.length; a++) {
        readings.append(',');
        if (row == 0 || random.nextDouble() >= missing) {
          double value = Rows.dot(operator[a], truth) + Math.sqrt(error[a]) * random.nextGaussian();
          readings.append(value);
          exact.observe(operator[a], value, error[a]);
        }
      }
    }
    inputs.append(time).append(",0\n");
  }

  /** Writes its tables into a folder, and returns its pipeline. */
  String write(Path folder) {
    Cli.write(folder.resolve("readings.csv"), readings + "\n");
    Cli.write(folder.resolve("inputs.csv"), inputs.toString());
    boolean forced = Arrays.stream(inputGain).anyMatch(gain -> gain != 0);
    return """
           model: {%s%s}
           %s
           observations:
             file: readings.csv
             operator: {type: equations, values: {%s}}
             error: {type: gaussian, variance: %s}
           ensemble: {time: 0, mean: %s, variance: %s}
           output: {report: false}
           """
        .formatted(
            byEquations ? equations() : matrix(),
            Arrays.stream(noise).sum() > 0 ? ", noise: {variance: " + ofVariables(noise) + "}" : "",
            forced ? "inputs: {file: inputs.csv, columns: [u]}" : "",
            join(0, operator.length, a -> "y" + a + ": " + sum(operator[a])),
            Arrays.toString(error),
            ofVariables(mean),
            ofVariables(variance));
  }

  private String matrix() {
    return "type: linear, variables: " + names + ", transition: " + Arrays.deepToString(transition);
  }

  private String equations() {
    return "type: equations, map: {%s}, parameters: {%s}"
        .formatted(
            join(
                0,
                variables,
                i ->
                    names.get(i)
                        + ": "
                        + sum(transition[i])
                        + (inputGain[i] == 0 ? "" : " + (" + inputGain[i] + ")*u")),
            join(
                variables,
                size,
                i ->
                    "%s: {estimate: {mean: %s, sd: %s}}"
                        .formatted(names.get(i), mean[i], Math.sqrt(variance[i]))));
  }

  private String sum(double[] factors) {
    return IntStream.range(0, size)
        .filter(i -> factors[i] != 0)
        .mapToObj(i -> "(" + factors[i] + ")*" + names.get(i))
        .collect(Collectors.joining(" + "));
  }

  private String ofVariables(double[] values) {
    return Arrays.toString(Arrays.copyOf(values, variables));
  }

  private static String join(int from, int to, IntFunction<String> entry) {
    return IntStream.range(from, to).mapToObj(entry).collect(Collectors.joining(", "));
  }
}
