package io.medley.config.schema;

import io.medley.api.model.Bounds;
import io.medley.api.model.Parameter;
import io.medley.config.error.BadInputException;
import io.medley.config.yaml.Node;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What a pipeline says of one unknown. Where its prior uses others, the parameter and the prior are
 * those for the others' centres.
 *
 * @param typed none if the prior is given by its moments
 * @param shared whether it is the same in all groups
 * @param parents the names of the unknowns that its prior uses
 */
public record Estimated(
    Parameter parameter,
    Optional<TruncatedPrior> typed,
    boolean shared,
    Set<String> parents,
    Node checked,
    Builder builder) {
  /**
   * Returns a prior of moments for some values of its parents, by name. Any thread may call this.
   *
   * @throws BadInputException if they make no prior, or one with another range
   */
  public Parameter momentsGiven(Map<String, Double> values) {
    Parameter other =
        EstimateShape.read(parameter.name(), checked, builder.pinning(values), parents).parameter;
    requireRange(other.bounds());
    return other;
  }

  /** Does the same for a typed prior. */
  public TruncatedPrior typedGiven(Map<String, Double> values) {
    Builder pinned = builder.pinning(values);
    TruncatedPrior other =
        EstimateShape.truncated(EstimateShape.byType(checked, pinned), checked, pinned);
    requireRange(other.bounds());
    return other;
  }

  private void requireRange(Bounds bounds) {
    if (!bounds.equals(parameter.bounds())) {
      throw refusal("the ends of a prior's range cannot depend on an estimate");
    }
  }

  public BadInputException refusal(String cause) {
    return Part.refusal(checked, "", cause);
  }
}
