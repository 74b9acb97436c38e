package io.medley.model.prior;

import io.medley.api.model.Parameter;
import io.medley.config.schema.Estimated;
import io.medley.config.schema.TruncatedPrior;
import io.medley.model.transform.Range;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The priors of one repeat's parameters. A {@link Parameter} holds only a centre and a width. */
public final class Priors {
  private final Map<Parameter, Estimated> estimates;
  private final Map<Parameter, Prior> known = new HashMap<>();

  public Priors(Map<Parameter, Estimated> estimates) {
    this.estimates = estimates;
  }

  private record Typed(Range range, TruncatedPrior prior) implements Prior {
    @Override
    public double logDensity(double value) {
      return prior.logDensity(value);
    }

    @Override
    public double valueAt(double normal) {
      return prior.valueAt(normal);
    }
  }

  /** Returns a parameter's typed prior, or else that of its mean and deviation. */
  public Prior of(Parameter parameter) {
    return known.computeIfAbsent(
        parameter, any -> of(parameter, estimate(parameter).flatMap(Estimated::typed)));
  }

  static Prior of(Parameter parameter, Optional<TruncatedPrior> typed) {
    Range range = Range.of(parameter.bounds());
    return typed
        .<Prior>map(prior -> new Typed(range, prior))
        .orElseGet(() -> new MomentPrior(range, parameter.value(), parameter.sd()));
  }

  /** Returns what the pipeline says of a parameter, unless a plugin has made it. */
  Optional<Estimated> estimate(Parameter parameter) {
    return Optional.ofNullable(estimates.get(parameter));
  }
}
