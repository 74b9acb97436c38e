package io.medley.plugins.kalman;

import io.medley.api.filter.Filter;
import io.medley.api.filter.Problem;
import io.medley.api.math.Covariance;
import io.medley.api.math.Ensemble;
import io.medley.api.math.GaussianMixture;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.model.Bounds;
import io.medley.api.model.Geometry;
import io.medley.api.model.Parameter;
import io.medley.api.model.StateSpace;
import io.medley.api.model.Taper;
import io.medley.api.model.Variables;
import io.medley.api.observation.Observation;
import io.medley.api.observation.ObservationOperator;
import io.medley.api.plugin.MemoryBudget;
import io.medley.api.plugin.Workers;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Small problems on a ring, and filters without learning. */
final class Cases {
  static final Randomness RANDOM = Randomness.seeded(7);

  private Cases() {}

  static Problem ring(int variables, int parameters, int members) {
    Variables ring = Variables.numbered("x", variables).withGeometry(Geometry.ring(variables));
    List<Parameter> estimated =
        IntStream.range(0, parameters)
            .mapToObj(k -> new Parameter("p" + k, 0, 1, Bounds.NONE))
            .toList();
    return new Problem(new StateSpace(ring, estimated), members, variables, true, true, false);
  }

  static Filter etkf(Problem problem, double inflation, boolean rotate) {
    return etkf(problem, inflation, Optional.empty(), rotate);
  }

  static Filter etkf(
      Problem problem, double inflation, Optional<Relaxation> relaxation, boolean rotate) {
    return new Etkf(
        new Etkf.Settings(
            inflation, relaxation, rotate, Optional.empty(), false, 0, true, 1, false, true),
        problem,
        Workers.SERIAL);
  }

  static Filter letkf(Problem problem, double radius, double inflation, boolean rotate) {
    return letkf(problem, radius, inflation, Optional.empty(), rotate);
  }

  static Filter letkf(
      Problem problem,
      double radius,
      double inflation,
      Optional<Relaxation> relaxation,
      boolean rotate) {
    return letkf(problem, radius, false, inflation, relaxation, rotate);
  }

  static Filter letkf(
      Problem problem,
      double radius,
      boolean regulated,
      double inflation,
      Optional<Relaxation> relaxation,
      boolean rotate) {
    Letkf.Settings settings =
        new Letkf.Settings(
            Optional.of(radius),
            Optional.empty(),
            Taper.GASPARI_COHN,
            regulated,
            inflation,
            relaxation,
            rotate,
            Optional.empty(),
            false,
            0,
            1,
            false);
    return new Letkf(settings, problem, Workers.SERIAL, MemoryBudget.UNLIMITED);
  }

  static Filter enkf(Problem problem, Optional<Double> radius) {
    Enkf.Settings settings =
        new Enkf.Settings(
            radius,
            Taper.GASPARI_COHN,
            1,
            Optional.empty(),
            Optional.empty(),
            false,
            0,
            1,
            false,
            true);
    return new Enkf(settings, problem, Workers.SERIAL, MemoryBudget.UNLIMITED);
  }

  /** Returns standard normal rows, each correlated with the one before. */
  static double[][] correlated(int rows, int members, long seed) {
    double[][] drawn = Rows.normal(rows, members, RANDOM.fork(seed).generator());
    for (int i = 1; i < rows; i++) {
      Rows.scale(drawn[i], 0.6);
      Rows.addScaled(drawn[i], 0.8, drawn[i - 1]);
    }
    return drawn;
  }

  static GaussianMixture independent(int size, double variance) {
    double[] variances = new double[size];
    Arrays.fill(variances, variance);
    return GaussianMixture.of(Covariance.diagonal(variances));
  }

  static GaussianMixture correlatedError(int size) {
    double[][] matrix = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int k = 0; k < size; k++) {
        matrix[i][k] = Math.sqrt((1.0 + i) * (1.0 + k)) * Math.pow(0.5, Math.abs(i - k));
      }
    }
    return GaussianMixture.of(Covariance.of(matrix));
  }

  /** Reads the first so many variables of a ring. */
  static ObservationOperator first(int count, int ring) {
    Optional<Geometry> places =
        Optional.of(Geometry.ring(ring).select(IntStream.range(0, count).toArray()));
    return new ObservationOperator() {
      @Override
      public List<String> names() {
        return Collections.nCopies(count, "y");
      }

      @Override
      public double[][] apply(double time, double[][] state) {
        return Rows.copy(Arrays.copyOf(state, count));
      }

      @Override
      public Optional<Geometry> locations() {
        return places;
      }
    };
  }

  static Observation observation(int ring, GaussianMixture error) {
    double[] values =
        IntStream.range(0, error.size()).mapToDouble(i -> Math.cos(i * 0.3)).toArray();
    return new Observation(0, values, first(values.length, ring), error);
  }

  static double[] means(Ensemble ensemble) {
    return IntStream.range(0, ensemble.rows().length).mapToDouble(ensemble::mean).toArray();
  }

  static double[][] covariance(Ensemble ensemble) {
    return Rows.gram(Ensemble.of(ensemble.rows()).covarianceRoot());
  }
}
