package io.medley.config.schema;

import io.medley.api.model.Bounds;
import io.medley.api.model.Parameter;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.SettingException;
import io.medley.api.tuning.ParameterPrior;
import io.medley.config.yaml.Node;
import io.medley.config.yaml.Trees;
import io.medley.config.yaml.YamlWriter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An unknown number: its prior under {@code estimate}, and its bounds. */
final class EstimateShape {
  static final String KEY = "estimate";
  static final String NEEDS_A_PRIOR =
      "an estimate needs a guess and its deviation, as in {estimate: {mean: 0.5, sd: 0.2}}";

  record Moments(
      @Setting(doc = "Prior mean") double mean,
      @Setting(doc = "Prior standard deviation", above = 0) double sd) {}

  record ByMoments(
      @Setting(doc = "The prior, in the parameter's own units") Moments estimate,
      @Setting(doc = "Least value") Optional<Double> lower,
      @Setting(doc = "Greatest value") Optional<Double> upper,
      @Setting(doc = "Whether all groups of \"by\" have the same value") Optional<Boolean> shared) {
    ByMoments {
      Bounds bounds = new Bounds(lower, upper);
      double roomBelow = estimate.mean - bounds.lower().orElse(Double.NEGATIVE_INFINITY);
      double roomAbove = bounds.upper().orElse(Double.POSITIVE_INFINITY) - estimate.mean;
      if (roomBelow <= 0 || roomAbove <= 0) {
        throw new SettingException("estimate.mean", "must lie strictly within the bounds");
      }
      if (estimate.sd * estimate.sd >= roomBelow * roomAbove) {
        throw new SettingException("estimate.sd", "no distribution within the bounds is that wide");
      }
    }
  }

  record ByType(
      @Setting(doc = "The prior, in the parameter's own units") Part<ParameterPrior> estimate,
      @Setting(doc = "Where the prior is cut off below") Optional<Double> lower,
      @Setting(doc = "Where the prior is cut off above") Optional<Double> upper,
      @Setting(doc = "Whether all groups of \"by\" have the same value")
          Optional<Boolean> shared) {}

  private EstimateShape() {}

  /** Tells an estimate from values by name, of which one might be called so. */
  static boolean isOne(Node node) {
    return node.child(KEY)
        .filter(prior -> prior instanceof Node.Mapping || isTyped(node))
        .isPresent();
  }

  private static boolean isTyped(Node node) {
    return node.child(KEY).orElse(null) instanceof Node.Scalar word
        ? word.text().matches("[A-Za-z].*")
        : node.find(KEY + ".type").isPresent();
  }

  /** Tells whether what stands in place of one number is an estimate, if perhaps a faulty one. */
  static boolean isMeant(Node node) {
    return node.child(KEY).isPresent() || isBarePrior(node);
  }

  /** Tells whether a node has the settings of a prior, but not the key that they belong under. */
  private static boolean isBarePrior(Node node) {
    return node.child(KEY).isEmpty()
        && Stream.of("type", "mean", "sd", "median").anyMatch(key -> node.child(key).isPresent());
  }

  /** Shows the user's own settings in the right form. */
  static Node refuseBarePrior(Node given, Checker checker) {
    Node.Mapping prior = Trees.asMapping(given);
    Node.Mapping right = Node.Mapping.empty(given.place()).with(KEY, prior);
    for (String key : List.of("lower", "upper", "shared")) {
      if (given.child(key).isPresent()) {
        prior = prior.without(key);
        right = right.with(KEY, prior).with(key, given.child(key).get());
      }
    }
    return checker.refuse(
        given, "a prior stands under \"estimate\". Write " + YamlWriter.oneLine(right));
  }

  static Node check(Node given, Checker checker) {
    if (isBarePrior(given)) {
      return refuseBarePrior(given, checker);
    }
    if (!isOne(given) && given.child(KEY).isPresent()) {
      return checker.refuse(given, NEEDS_A_PRIOR);
    }
    return checker.ofKnownNumbers(
        GroupShape.of(isTyped(given) ? ByType.class : ByMoments.class), given);
  }

  /** Builds the parameter, and tells the builder of its prior. */
  static Parameter build(String name, Node checked, Builder builder) {
    Estimated estimated = read(name, checked, builder, parentsIn(checked));
    builder.estimates().put(estimated.parameter(), estimated);
    return estimated.parameter();
  }

  private static Set<String> parentsIn(Node checked) {
    return Trees.below(checked)
        .flatMap(
            node -> node instanceof Node.Scalar text ? text.formula().stream() : Stream.empty())
        .flatMap(formula -> formula.unknowns().keySet().stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  static Estimated read(String name, Node checked, Builder builder, Set<String> parents) {
    if (!isTyped(checked)) {
      ByMoments given = (ByMoments) GroupShape.of(ByMoments.class).build(checked, builder);
      Parameter parameter =
          new Parameter(
              name, given.estimate.mean, given.estimate.sd, new Bounds(given.lower, given.upper));
      return new Estimated(
          parameter, Optional.empty(), given.shared.orElse(false), parents, checked, builder);
    }
    ByType given = byType(checked, builder);
    TruncatedPrior prior = truncated(given, checked, builder);
    return new Estimated(
        prior.describe(name),
        Optional.of(prior),
        given.shared.orElse(false),
        parents,
        checked,
        builder);
  }

  static ByType byType(Node checked, Builder builder) {
    return (ByType) GroupShape.of(ByType.class).build(checked, builder);
  }

  static TruncatedPrior truncated(ByType given, Node checked, Builder builder) {
    Bounds bounds =
        new Part<>(ByType.class, checked).placing(() -> new Bounds(given.lower, given.upper));
    ParameterPrior plugin = builder.build(given.estimate);
    return given.estimate.placing(
        () ->
            new TruncatedPrior(
                plugin.distribution(bounds).orElseThrow(() -> servesKernels(given.estimate)),
                bounds));
  }

  private static SettingException servesKernels(Part<ParameterPrior> prior) {
    return new SettingException(
        "",
        "the prior \""
            + prior.typeName()
            + "\" serves kernels only, because it has no normalised density and no quantiles."
            + " Choose another, such as normal, lognormal or gamma");
  }

  static Map<String, ?> schema() {
    return Shapes.either(
        GroupShape.of(ByMoments.class).schema(), GroupShape.of(ByType.class).schema());
  }
}
