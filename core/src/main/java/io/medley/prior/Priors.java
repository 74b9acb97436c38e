package io.medley.prior;

import io.medley.api.model.Parameter;
import io.medley.bounds.Range;
import java.util.HashMap;
import java.util.Map;

/** The priors of one repeat's parameters. A {@link Parameter} holds only a centre and a width. */
public final class Priors {
  private final Map<Parameter, Prior> known = new HashMap<>();

  public void add(Parameter parameter, Prior prior) {
    known.put(parameter, prior);
  }

  /** Returns the prior that was added for it, or else that of its mean and deviation. */
  public Prior of(Parameter parameter) {
    return known.computeIfAbsent(
        parameter, plain -> new MomentPrior(Range.of(plain.bounds()), plain.value(), plain.sd()));
  }
}
