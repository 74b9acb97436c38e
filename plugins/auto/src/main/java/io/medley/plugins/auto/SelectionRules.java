package io.medley.plugins.auto;

import io.medley.api.filter.Filter.Choice;
import io.medley.api.filter.Problem;

/** Which filter suits which problem. Every rule is about sizes and kinds, never about a model. */
final class SelectionRules {
  /** Members per variable from which the ensemble spans the state with room to spare. */
  private static final int RATIO_FOR_GLOBAL = 2;

  /** Members per variable above which the covariance of a member's neighbours can be estimated. */
  private static final int RATIO_FOR_MIXTURE = 3;

  /** Members per variable from which sampling error no longer calls for inflation. */
  private static final int RATIO_WITHOUT_INFLATION = 10;

  /** In more dimensions a mixture's weights collapse, and its kernels cost too much. */
  private static final int LARGEST_MIXTURE = 20;

  /**
   * From this many members, square-root updates leave a clump and a few outliers unless rotated.
   */
  private static final int MEMBERS_FOR_ROTATION = 16;

  /** With fewer members, a mixture's resampling soon leaves a parameter no spread. */
  private static final int MEMBERS_FOR_MIXTURE_WITH_PARAMETERS = 1000;

  private SelectionRules() {}

  static Choice choose(Problem problem) {
    if (problem.exactForecast() && problem.linearObservations() && problem.errors().gaussian()) {
      return new Choice(
          "{type: etkf, recover: true, patience: 3}",
          "The problem is linear and Gaussian, so the plain update gives the Kalman filter's answer.");
    }
    double perVariable = (double) problem.members() / problem.space().dimension();
    if (problem.located() && perVariable < RATIO_FOR_GLOBAL) {
      return local(problem);
    }
    boolean mixture =
        perVariable > RATIO_FOR_MIXTURE
            && problem.space().dimension() <= LARGEST_MIXTURE
            && problem.observedValues() <= 2 * LARGEST_MIXTURE
            && (problem.space().estimated().isEmpty()
                || problem.members() >= MEMBERS_FOR_MIXTURE_WITH_PARAMETERS);
    Choice kalman = global(problem, perVariable, mixture);
    return mixture ? contest(problem, kalman) : kalman;
  }

  private static Choice local(Problem problem) {
    return new Choice(
        "{type: letkf, taper: gaspari-cohn, adapt: {}, recover: true"
            + (problem.members() >= MEMBERS_FOR_ROTATION ? ", rotate: true" : "")
            + steps(problem),
        "The state is spatial and large for the ensemble, so each variable is analysed from the"
            + " observations near it. Inflation and radius are learnt from the innovations.");
  }

  private static Choice global(Problem problem, double perVariable, boolean hasRival) {
    if (needsNoInflation(problem, perVariable)) {
      // In a contest the heavy-tailed mixture recovers a lost track, so the ETKF can stay exact.
      return new Choice(
          "{type: etkf" + (hasRival ? "" : ", recover: true") + steps(problem),
          "The model is linear or brings its own noise, and the ensemble is ample, so the Kalman update"
              + " needs no inflation.");
    }
    // Sampling error loses about n / N of the variance, and so n / 2N of the standard deviation.
    double inflation = Math.ceil(1000 + Math.min(100, 500 / perVariable)) / 1000;
    return new Choice(
        "{type: etkf, inflation: "
            + inflation
            + ", rotate: true, adapt: {}, recover: true"
            + steps(problem),
        perVariable > 1
            ? "The ensemble spans the state, so the Kalman update is global. Its inflation is learnt"
                + " from the innovations."
            : "The ensemble is small for the state, but localization needs a place for every"
                + " variable and observed value. So the Kalman update is global, with a learnt"
                + " inflation; a geometry or more members would do better.");
  }

  private static boolean needsNoInflation(Problem problem, double perVariable) {
    return (problem.exactForecast() && problem.linearObservations())
        || (problem.stochasticModel() && perVariable >= RATIO_WITHOUT_INFLATION);
  }

  private static Choice contest(Problem problem, Choice kalman) {
    String mixture =
        "{type: engmf, covariance: neighbours, tails: heavy, match-moments: true"
            + (problem.stochasticModel() || problem.exactForecast()
                ? ", preserve-variance: true}"
                : "}");
    return new Choice(
        "{type: contest, first: " + kalman.settings() + ", second: " + mixture + "}",
        kalman.reason()
            + " The state is small, so a mixture filter takes over whenever it predicts the"
            + " observations better.");
  }

  private static String steps(Problem problem) {
    return problem.linearObservations() ? "}" : ", steps: 2}";
  }
}
