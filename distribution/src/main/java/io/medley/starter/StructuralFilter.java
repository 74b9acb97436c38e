package io.medley.starter;

import io.medley.starter.ReadingScale.Evidence;
import io.medley.starter.StructuralModel.Term;
import io.medley.starter.TimeSeries.Stretch;
import io.medley.starter.TimeSeries.VaguePrior;
import java.util.ArrayList;
import java.util.List;

/**
 * The Kalman filter of all structural models with the same waves, on one series. Choosing a model
 * takes thousands of passes, and the ensemble filters would take minutes over them.
 */
final class StructuralFilter {
  // The state. Each wave adds the coefficients of its cosine and its sine.
  private static final int LEVEL = 0;
  private static final int SLOPE = 1;
  private static final int TRANSIENT = 2;
  private static final int WAVES = 3;

  private final TimeSeries series;
  private final VaguePrior prior;
  private final int size;
  // What each variable adds to the signal, by group and reading.
  private final List<double[][]> loadings = new ArrayList<>();

  /** A log-likelihood, and the standardised innovations. */
  record Pass(double logLikelihood, TimeSeries innovations) {}

  StructuralFilter(TimeSeries series, VaguePrior prior, List<Double> periods) {
    this.series = series;
    this.prior = prior;
    size = WAVES + 2 * periods.size();
    for (Stretch group : series.groups()) {
      double[][] rows = new double[group.size()][size];
      for (int i = 0; i < rows.length; i++) {
        rows[i][LEVEL] = 1;
        rows[i][TRANSIENT] = 1;
        for (int k = 0; k < periods.size(); k++) {
          double phase = 2 * Math.PI * group.times()[i] / periods.get(k);
          rows[i][WAVES + 2 * k] = Math.cos(phase);
          rows[i][WAVES + 2 * k + 1] = Math.sin(phase);
        }
      }
      loadings.add(rows);
    }
  }

  Pass run(StructuralModel model) {
    double error = model.get(Term.ERROR);
    double logLikelihood = 0;
    List<Stretch> innovations = new ArrayList<>();
    for (Stretch group : series.groups()) {
      double[][] rows = loadings.get(innovations.size());
      double[] times = group.times();
      double[] standardised = new double[times.length];
      State state = new State(model);
      for (int i = 0; i < times.length; i++) {
        state.forecast(i == 0 ? 0 : times[i] - times[i - 1]);
        Evidence evidence = state.update(rows[i], group.values()[i], error);
        logLikelihood += evidence.logLikelihood();
        standardised[i] =
            evidence.information() > 0 ? evidence.score() / Math.sqrt(evidence.information()) : 0;
      }
      innovations.add(new Stretch(times, standardised));
    }
    return new Pass(logLikelihood, new TimeSeries(innovations));
  }

  /** The exact transition over a gap, and the covariance of the noise that it adds. */
  private record Transition(
      double gap,
      double slopeKept,
      double slopeSummed,
      double transientKept,
      double levelNoise,
      double sharedNoise,
      double slopeNoise,
      double transientNoise,
      double waveNoise) {

    static Transition over(double gap, StructuralModel model) {
      double q = model.get(Term.SLOPE_NOISE);
      double x = model.has(Term.SLOPE_MEMORY) ? gap / model.get(Term.SLOPE_MEMORY) : 0;
      double summed = gap * meanDecay(x);
      // The integral of the square of that sum, over the cube of the gap.
      double cubic = x < 1e-3 ? 1.0 / 3 : (1 - 2 * meanDecay(x) + meanDecay(2 * x)) / (x * x);
      double kept =
          model.has(Term.TRANSIENT) ? Math.exp(-gap / model.get(Term.TRANSIENT_MEMORY)) : 1;
      return new Transition(
          gap,
          Math.exp(-x),
          summed,
          kept,
          model.get(Term.LEVEL_NOISE) * gap + q * gap * gap * gap * cubic,
          q * summed * summed / 2,
          q * gap * meanDecay(2 * x),
          model.get(Term.TRANSIENT) * (1 - kept * kept),
          model.get(Term.WAVE_NOISE) * gap);
    }

    /** Returns the mean of exp(-s) for s from 0 to x. */
    private static double meanDecay(double x) {
      return x == 0 ? 1 : -Math.expm1(-x) / x;
    }

    void apply(double[] state) {
      state[LEVEL] += slopeSummed * state[SLOPE];
      state[SLOPE] *= slopeKept;
      state[TRANSIENT] *= transientKept;
    }
  }

  private final class State {
    private final StructuralModel model;
    private final double[] mean = new double[size];
    private final double[][] covariance = new double[size][size];
    private final double[] withSignal = new double[size];
    private Transition step;

    State(StructuralModel model) {
      this.model = model;
      step = Transition.over(0, model);
      mean[LEVEL] = prior.level();
      covariance[LEVEL][LEVEL] = prior.levelVariance();
      covariance[SLOPE][SLOPE] = model.has(Term.SLOPE_NOISE) ? prior.slopeVariance() : 0;
      covariance[TRANSIENT][TRANSIENT] = model.get(Term.TRANSIENT);
      for (int k = WAVES; k < size; k++) {
        covariance[k][k] = model.get(Term.AMPLITUDE);
      }
    }

    void forecast(double gap) {
      if (Math.abs(gap - step.gap) > 1e-9 * gap) {
        step = Transition.over(gap, model);
      }
      step.apply(mean);
      // P = A P A' + Q
      for (double[] row : covariance) {
        step.apply(row);
      }
      for (int k = 0; k < size; k++) {
        covariance[LEVEL][k] += step.slopeSummed * covariance[SLOPE][k];
        covariance[SLOPE][k] *= step.slopeKept;
        covariance[TRANSIENT][k] *= step.transientKept;
      }
      covariance[LEVEL][LEVEL] += step.levelNoise;
      covariance[LEVEL][SLOPE] += step.sharedNoise;
      covariance[SLOPE][LEVEL] += step.sharedNoise;
      covariance[SLOPE][SLOPE] += step.slopeNoise;
      covariance[TRANSIENT][TRANSIENT] += step.transientNoise;
      for (int k = WAVES; k < size; k++) {
        covariance[k][k] += step.waveNoise;
      }
    }

    Evidence update(double[] loading, double reading, double error) {
      for (int k = 0; k < size; k++) {
        withSignal[k] = dot(covariance[k], loading);
      }
      Evidence evidence =
          model.scale().weigh(reading, dot(mean, loading), dot(withSignal, loading), error);
      for (int j = 0; j < size; j++) {
        mean[j] += withSignal[j] * evidence.score();
        double gain = withSignal[j] * evidence.information();
        for (int k = 0; k < size; k++) {
          covariance[j][k] -= gain * withSignal[k];
        }
      }
      return evidence;
    }

    private double dot(double[] a, double[] b) {
      double sum = 0;
      for (int k = 0; k < size; k++) {
        sum += a[k] * b[k];
      }
      return sum;
    }
  }
}
