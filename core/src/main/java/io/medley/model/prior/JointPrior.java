package io.medley.model.prior;

import io.medley.api.math.Rows;
import io.medley.api.model.Parameter;
import io.medley.config.schema.Estimated;
import io.medley.model.transform.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The prior of some parameters, each of which may depend on others, followed by independent
 * standard normal numbers. Draws have a row for each.
 */
public final class JointPrior {
  private static final Prior STANDARD_NORMAL = new MomentPrior(Range.UNLIMITED, 0, 1);

  private final List<String> names;
  private final List<Prior> atCentres = new ArrayList<>();
  private final Map<Integer, Estimated> estimates = new HashMap<>();

  /** Every unknown comes after those that its prior uses. */
  private final int[] order;

  /**
   * Makes the prior.
   *
   * @throws BadInputException if groups share unknowns, and a prior uses one that they do not
   */
  public JointPrior(List<Parameter> parameters, Priors priors, int normals) {
    names = parameters.stream().map(Parameter::name).toList();
    for (Parameter parameter : parameters) {
      priors.estimate(parameter).ifPresent(own -> estimates.put(atCentres.size(), own));
      atCentres.add(priors.of(parameter));
    }
    atCentres.addAll(Collections.nCopies(normals, STANDARD_NORMAL));
    order = IntStream.range(0, size()).flatMap(this::afterParents).distinct().toArray();
    if (IntStream.range(0, size()).anyMatch(this::isShared)) {
      estimates.forEach(
          (unknown, own) ->
              parents(unknown)
                  .filter(parent -> !isShared(parent))
                  .forEach(
                      parent -> {
                        throw own.refusal(
                            "in a population a prior may use only shared estimates. Give "
                                + names.get(parent)
                                + " \"shared: true\", or combine the two in the model");
                      }));
    }
  }

  private IntStream afterParents(int unknown) {
    return IntStream.concat(parents(unknown).flatMap(this::afterParents), IntStream.of(unknown));
  }

  public int size() {
    return atCentres.size();
  }

  public Range range(int unknown) {
    return atCentres.get(unknown).range();
  }

  /** Tells whether all groups have the same value of it. */
  public boolean isShared(int unknown) {
    Estimated own = estimates.get(unknown);
    return own != null && own.shared();
  }

  /** Returns the unknowns that its prior uses. */
  public IntStream parents(int unknown) {
    Estimated own = estimates.get(unknown);
    return own == null ? IntStream.empty() : own.parents().stream().mapToInt(names::indexOf);
  }

  /** Returns an unknown's prior in each draw. It reads only the values of its parents. */
  public IntFunction<Prior> given(int unknown, double[][] values) {
    int[] parents = parents(unknown).toArray();
    if (parents.length == 0) {
      Prior fixed = atCentres.get(unknown);
      return draw -> fixed;
    }
    Estimated own = Objects.requireNonNull(estimates.get(unknown));
    return draw -> {
      Map<String, Double> byName = new HashMap<>();
      for (int parent : parents) {
        byName.put(names.get(parent), values[parent][draw]);
      }
      return own.typed().isPresent()
          ? Priors.of(own.parameter(), Optional.of(own.typedGiven(byName)))
          : Priors.of(own.momentsGiven(byName), Optional.empty());
    };
  }

  /**
   * Returns the values that have the same quantiles as standard normal ones, given their parents.
   */
  public double[][] fromNormal(double[][] normal) {
    return fromNormal(normal, Map.of());
  }

  /** Does the same, but some unknowns have known rows. */
  public double[][] fromNormal(double[][] normal, Map<Integer, double[]> known) {
    double[][] values = Rows.copy(normal);
    for (int unknown : order) {
      IntFunction<Prior> priors = given(unknown, values);
      double[] row = known.get(unknown);
      Arrays.setAll(
          values[unknown], j -> row != null ? row[j] : priors.apply(j).valueAt(normal[unknown][j]));
    }
    return values;
  }

  /**
   * Returns the log-density of some unknowns in unconstrained space.
   *
   * @param points empty rows for the others, which must not be their parents
   */
  public double[] logDensities(double[][] points, int draws) {
    double[][] values = new double[size()][];
    double[] logs = new double[draws];
    for (int unknown : order) {
      double[] row = points[unknown];
      parents(unknown)
          .forEach(k -> values[k] = Arrays.stream(points[k]).map(range(k)::value).toArray());
      IntFunction<Prior> priors = given(unknown, values);
      for (int j = 0; j < row.length; j++) {
        // A parent outside its range makes no prior.
        logs[j] +=
            logs[j] > Double.NEGATIVE_INFINITY ? priors.apply(j).logDensityOfPoint(row[j]) : 0;
      }
    }
    return logs;
  }
}
