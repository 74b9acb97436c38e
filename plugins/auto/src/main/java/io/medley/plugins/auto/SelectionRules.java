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

  /** With fewer members, a mixture's resampling soon leaves a constant no spread. */
  private static final int MEMBERS_FOR_MIXTURE_WITH_CONSTANTS = 1000;

  /** A false alarm would widen a constant for good. */
  private static final String PATIENT_RECOVERY = ", recover: true, patience: 3";

  private SelectionRules() {}

  /** Lets the chosen Kalman filter take more steps where the operator calls for them. */
  static Choice tempered(Choice choice) {
    return new Choice(
        choice.settings().replace("steps: 2", "steps: 2, temper: true"), choice.reason());
  }

  static Choice choose(Problem problem, boolean spareParameters) {
    if (problem.exactForecast() && problem.linearObservations() && problem.errors().gaussian()) {
      return new Choice(
          "{type: etkf" + PATIENT_RECOVERY + "}",
          "The problem is linear and Gaussian, so the plain update gives the Kalman filter's answer.");
    }
    double perVariable = (double) problem.members() / problem.space().dimension();
    if (problem.located() && perVariable < RATIO_FOR_GLOBAL) {
      return local(problem);
    }
    // Without model noise, the kernels keep a constant variable spread out.
    boolean collapses =
        !problem.space().estimated().isEmpty()
            || (problem.constantVariables() && problem.stochasticModel());
    boolean mixture =
        perVariable > RATIO_FOR_MIXTURE
            && problem.space().dimension() <= LARGEST_MIXTURE
            && problem.observedValues() <= 2 * LARGEST_MIXTURE
            && (!collapses || problem.members() >= MEMBERS_FOR_MIXTURE_WITH_CONSTANTS);
    boolean spared =
        spareParameters
            && !problem.space().estimated().isEmpty()
            && perVariable >= RATIO_WITHOUT_INFLATION;
    Choice kalman = spared ? uninflated(problem, mixture) : global(problem, perVariable, mixture);
    return mixture ? contest(kalman, spared || problem.stochasticModel()) : kalman;
  }

  /**
   * Widening the variables alone loosens their tie to the parameters, whose bands then come out too
   * narrow. Rotation bends that tie too, but a chaotic model needs it, or noise, or a mixture.
   */
  private static Choice uninflated(Problem problem, boolean hasRival) {
    String rotation = problem.stochasticModel() ? "" : ", rotate: true";
    return new Choice(
        "{type: etkf" + (hasRival ? "" : rotation + PATIENT_RECOVERY) + steps(problem),
        "Parameters are estimated and the ensemble is ample, so the Kalman update has no inflation, which would spoil their bands.");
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
    if (problem.stochasticModel() && perVariable >= RATIO_WITHOUT_INFLATION) {
      // In a contest the heavy-tailed mixture recovers a lost track, so the ETKF can stay exact.
      String recovery = problem.constantVariables() ? PATIENT_RECOVERY : ", recover: true";
      return new Choice(
          "{type: etkf" + (hasRival ? "" : recovery) + steps(problem),
          "The model brings its own noise and the ensemble is ample, so the Kalman update needs no"
              + " inflation.");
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

  private static Choice contest(Choice kalman, boolean preservesVariance) {
    String mixture =
        "{type: engmf, covariance: neighbours, tails: heavy, match-moments: true"
            + (preservesVariance ? ", preserve-variance: true}" : "}");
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
