package io.medley.run.convergence;

import io.medley.config.pipeline.CheckedPipeline;
import io.medley.config.yaml.Node;
import io.medley.config.yaml.Place;
import io.medley.config.yaml.Trees;
import io.medley.io.storage.Snapshot;
import java.util.Optional;

/**
 * How hard a repeat works, as changes to what the pipeline leaves open.
 *
 * @param method none for the pipeline's own
 * @param size of the ensemble, or of a fit's draws
 */
public record Effort(Optional<String> method, Optional<Integer> size, Optional<Double> tolerance)
    implements CheckedPipeline.Change {
  public static final Effort AS_WRITTEN =
      new Effort(Optional.empty(), Optional.empty(), Optional.empty());

  private static final String KEY = "effort/";

  Effort with(String other, Optional<Integer> members) {
    return new Effort(Optional.of(other), members, tolerance);
  }

  Effort withTolerance(double other) {
    return new Effort(method, size, Optional.of(other));
  }

  /** Returns the pipeline with these changes. */
  public CheckedPipeline applyTo(CheckedPipeline pipeline) {
    return equals(AS_WRITTEN) ? pipeline : pipeline.with(this);
  }

  /** Returns a pipeline that has this effort, and looks for no other. */
  public Node settle(Node pipeline) {
    return set(applyTo(pipeline), "convergence.budget", Optional.of(0));
  }

  @Override
  public Node applyTo(Node pipeline) {
    boolean fit = pipeline.child("fit").isPresent();
    Node changed = set(pipeline, fit ? "fit.method" : "filter", method);
    changed = set(changed, fit ? "fit.draws" : "ensemble.size", size);
    if (!fit) {
      // Draws with exact moments are not independent, and give every member the same noise level.
      changed = set(changed, "ensemble.exact-moments", method.map(Candidate.AUTO::equals));
    }
    return set(changed, "model.tolerance", tolerance);
  }

  static Node set(Node tree, String key, Optional<?> value) {
    Place place = tree.place();
    return value
        .map(own -> Trees.with(tree, key, place, new Node.Scalar(own.toString(), false, place)))
        .orElse(tree);
  }

  public void save(Snapshot snapshot) {
    method.ifPresent(own -> snapshot.putText(KEY + "method", own));
    size.ifPresent(own -> snapshot.put(KEY + "size", own.doubleValue()));
    tolerance.ifPresent(own -> snapshot.put(KEY + "tolerance", own));
  }

  /** Returns the effort of a checkpoint. Those of releases 1.0 and 1.1 are as written. */
  public static Effort savedIn(Snapshot snapshot) {
    return new Effort(
        Optional.of(KEY + "method").filter(snapshot::has).map(snapshot::text),
        Optional.of(KEY + "size").filter(snapshot::has).map(key -> (int) snapshot.number(key)),
        Optional.of(KEY + "tolerance").filter(snapshot::has).map(snapshot::number));
  }
}
