package io.medley.run.convergence;

import io.medley.config.pipeline.CheckedPipeline;
import io.medley.config.yaml.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What the user chose. To limit the forecasts or the moments of {@code auto} is to choose it. */
record Written(boolean filter, Optional<Integer> size, Optional<Double> tolerance) {
  static Written in(CheckedPipeline pipeline, int members) {
    Node node = pipeline.root().node();
    return new Written(
        !pipeline.settings().filter().typeName().equals(Candidate.AUTO)
            || node.find("filter.forecasts").isPresent()
            || (node.find("ensemble.exact-moments").orElse(null) instanceof Node.Scalar exact
                && exact.text().equals("false")),
        node.find("ensemble.size").map(any -> members),
        Tolerances.written(node));
  }

  boolean allows(Effort effort) {
    return (effort.method().isEmpty()
            || (!filter && (size.isEmpty() || size.equals(effort.size()))))
        && (tolerance.isEmpty() || effort.tolerance().isEmpty());
  }

  String adviceToReach(Effort effort) {
    List<String> keys = new ArrayList<>();
    if (filter) {
      keys.add("filter");
    }
    size.ifPresent(any -> keys.add("ensemble.size"));
    tolerance
        .filter(any -> effort.tolerance().isPresent())
        .ifPresent(any -> keys.add("model.tolerance"));
    return "Leave out "
        + String.join(" and ", keys)
        + ", and Medley looks for settings that converge.";
  }
}
