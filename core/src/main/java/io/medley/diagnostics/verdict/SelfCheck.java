package io.medley.diagnostics.verdict;

import io.medley.api.model.StateSpace;
import io.medley.api.plugin.Stateful;
import io.medley.api.result.Check;
import io.medley.api.result.Cycle;
import io.medley.api.result.Estimate;
import io.medley.api.result.Observer;
import io.medley.model.observation.Sensor;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Watches a repeat, and gives the verdict on it. */
public final class SelfCheck implements Observer, Stateful {
  private final long spinup;
  private final InnovationChecks innovations;
  private final CollapseCheck collapse;
  private final CoverageCheck coverage;
  private final DetectionCheck detection;
  private final GainCheck gain = new GainCheck();
  private final double[] notes = {0};

  public SelfCheck(StateSpace space, List<Sensor> sensors, long spinup, SamplingError sampling) {
    this.spinup = spinup;
    innovations = new InnovationChecks(sensors);
    detection = new DetectionCheck(sensors);
    coverage = new CoverageCheck(space.variables().size());
    collapse = new CollapseCheck(space, sampling);
  }

  @Override
  public void observe(Cycle cycle) {
    notes[0] += cycle.notes().size();
    if (cycle.index() >= spinup) {
      innovations.add(cycle);
      collapse.add(cycle);
      detection.add(cycle);
      gain.add(cycle);
      cycle.truth().ifPresent(truth -> coverage.add(cycle.estimate(), truth));
    }
  }

  /**
   * Returns the verdict.
   *
   * @param modelWarning the first that the model gave of its own accuracy, with its cure
   * @param covered the share of true values within the 90% intervals; NaN if there is no truth
   */
  public Verdict conclude(Estimate last, Optional<String> modelWarning, double covered) {
    boolean hasTruth = !Double.isNaN(covered);
    Verdict verdict =
        new Verdict(
            List.of(
                // The truth shows whether one wild innovation has done any harm.
                innovations.size(!hasTruth),
                innovations.bias(),
                innovations.autocorrelation(),
                collapse.conclude(last),
                step(modelWarning)),
            (long) notes[0]);
    verdict = detection.conclude().map(verdict::with).orElse(verdict);
    verdict = gain.conclude().map(verdict::with).orElse(verdict);
    return hasTruth ? verdict.with(coverage.conclude(covered)) : verdict;
  }

  /** Returns the check of the model's own accuracy. */
  public static Check step(Optional<String> modelWarning) {
    return modelWarning
        .map(
            warning ->
                Check.failed(
                    "step",
                    "The model warns that it was not computed accurately.",
                    sentence(warning)))
        .orElse(Check.passed("step", "The model gave no warning of its step."));
  }

  private static String sentence(String text) {
    return text.isEmpty()
        ? "Try a shorter step."
        : Character.toUpperCase(text.charAt(0))
            + text.substring(1)
            + (text.endsWith(".") ? "" : ".");
  }

  @Override
  public Map<String, double[]> save() {
    Map<String, double[]> arrays = new HashMap<>(innovations.arrays());
    arrays.putAll(collapse.arrays());
    arrays.putAll(coverage.arrays());
    arrays.putAll(detection.arrays());
    arrays.putAll(gain.arrays());
    arrays.put("notes", notes);
    return arrays;
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    // Release 1.0 saved none of these, so its runs are judged from where they resume.
    save()
        .forEach(
            (name, own) -> System.arraycopy(saved.getOrDefault(name, own), 0, own, 0, own.length));
  }
}
