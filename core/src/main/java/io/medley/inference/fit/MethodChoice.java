package io.medley.inference.fit;

import io.medley.api.filter.Filter;
import io.medley.api.fit.FitProblem;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The sampler that {@code fit.method: auto} takes, and why: first by the pipeline alone, then by a
 * few runs of the model, and again after a fit that has not converged.
 */
public record MethodChoice(String name, String reason) {
  public static final String TEMPERING = "tempering";

  private static final MethodChoice IMPORTANCE =
      new MethodChoice(
          "importance",
          "Each likelihood takes a particle filter, so importance sampling gives the exact posterior with few of them.");

  private static final MethodChoice MULTISTART =
      new MethodChoice(
          "multistart",
          "The model is too costly to temper all the way from the prior, so multistart climbs to the optima and tempers from there.");

  private static final int TEMPERING_DRAWS = 2000;
  private static final int GROWTH = 4;

  /** With more, es-mda has the first try. */
  private static final int MAX_TEMPERED_UNKNOWNS = 12;

  /** That of release 1.1, which had no second try. */
  private static final int FORMER_MAX_TEMPERED_UNKNOWNS = 30;

  /** Variables times observation times, beyond which 100,000 runs of a model take too long. */
  private static final double MAX_TEMPERED_VALUES = 1e5;

  /** Takes whether an earlier release began the fit, and why es-mda cannot be used, if so. */
  public static MethodChoice of(
      FitProblem problem,
      int variables,
      long times,
      boolean former,
      Supplier<Optional<String>> obstacle) {
    String cost;
    if (problem.startsProcess()) {
      cost = "the model is another program";
    } else if (problem.unknowns()
        > (former ? FORMER_MAX_TEMPERED_UNKNOWNS : MAX_TEMPERED_UNKNOWNS)) {
      cost = "there are " + problem.unknowns() + " unknowns";
    } else if ((double) variables * times > MAX_TEMPERED_VALUES) {
      cost = "the model has " + variables + " variables at " + times + " times";
    } else {
      return new MethodChoice(
          TEMPERING,
          "The model is small enough to run many thousand times, so tempering gives the exact posterior.");
    }
    return obstacle
        .get()
        .map(
            why ->
                "Tempering will be slow, as "
                    + cost
                    + ", but es-mda cannot be used, because "
                    + why
                    + ".")
        .map(reason -> new MethodChoice(TEMPERING, reason))
        .orElse(
            new MethodChoice(
                "es-mda",
                "As " + cost + ", es-mda is used, which runs each member only a few times."));
  }

  /** Returns that for groups which share unknowns. */
  public static MethodChoice ofPopulation(boolean haveTheirOwn) {
    return haveTheirOwn
        ? new MethodChoice(
            "gibbs",
            "The groups share unknowns, so gibbs moves those and each group's own in turn.")
        : new MethodChoice(
            TEMPERING,
            "The groups share all their unknowns, so tempering gives the exact posterior.");
  }

  /** Returns the name of a faster sampler, if there is one, for a fit that was to be tempered. */
  public static Optional<String> insteadOfTempering(
      boolean noisy, BooleanSupplier needsParticles, BooleanSupplier exceedsBudget) {
    return noisy
        ? Optional.of(IMPORTANCE.name).filter(any -> needsParticles.getAsBoolean())
        : Optional.of(MULTISTART.name).filter(any -> exceedsBudget.getAsBoolean());
  }

  /** Returns the draws with which to temper after a sampler has failed its own checks. */
  public static int drawsAfterFailure(String failed, int draws) {
    return failed.equals(TEMPERING) || failed.equals(MULTISTART.name)
        ? GROWTH * draws
        : TEMPERING_DRAWS;
  }

  /** Explains a sampler that has replaced the first choice, which a checkpoint has only by name. */
  public static MethodChoice ofReplacement(String name, int draws) {
    String again = "A first fit had not converged, so it was made again by tempering with ";
    return Stream.of(IMPORTANCE, MULTISTART)
        .filter(faster -> faster.name.equals(name))
        .findFirst()
        .orElse(new MethodChoice(name, again + draws + " draws."));
  }

  /** Returns the choice as the settings under {@code fit}. */
  public Filter.Choice with(int draws) {
    return new Filter.Choice("{method: " + name + ", draws: " + draws + "}", reason);
  }
}
