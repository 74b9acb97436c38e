package io.medley.plugins.auto;

import io.medley.api.filter.Filter.Choice;
import io.medley.api.filter.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The filter that {@code auto} starts with, from a problem's sizes and kinds. Resumed folders rely
 * on these rules, so they are frozen. The host checks their answer, and turns to other methods.
 */
final class SelectionRules {
  /** How the settings of a race begin. */
  static final String RACE = "{type: race";

  private static final String CONTEST = "{type: contest";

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

  private static final int DEFAULT_FORECASTS = 50;

  /** A larger ensemble is likely to be as large as time and memory allow. */
  private static final double MAX_VALUES_FOR_RIVALS = 1e5;

  private final Problem problem;
  private final boolean former;
  private final double perVariable;

  /** Takes whether to choose as release 1.0 did. */
  SelectionRules(Problem problem, boolean former) {
    this.problem = problem;
    this.former = former;
    perVariable = (double) problem.members() / problem.space().dimension();
  }

  Choice choose(Optional<Integer> givenForecasts) {
    Choice choice = withRivals(givenForecasts);
    boolean rivals = choice.settings().startsWith(RACE) || choice.settings().startsWith(CONTEST);
    return new Choice(
        choice.settings(),
        choice.reason() + (rivals ? ", unless another method predicts the readings better." : "."));
  }

  private Choice withRivals(Optional<Integer> givenForecasts) {
    if (problem.errors().clutter()) {
      return new Choice(
          "gaussian-sum",
          "The readings come with clutter, so the filter keeps several hypotheses of which were the target's");
    }
    if (problem.exactForecast() && problem.linearObservations() && problem.errors().gaussian()) {
      return new Choice(
          "{type: etkf" + PATIENT_RECOVERY + "}",
          "The problem is linear and Gaussian, so the Kalman filter gives the exact answer");
    }
    int forecasts = givenForecasts.orElseGet(this::usualForecasts);
    Choice filter = isLocal() ? local() : hasMixture() ? contest(kalman()) : kalman();
    List<String> smoothers = smoothers(forecasts - 1);
    if (!smoothers.isEmpty()) {
      return race(filter, smoothers);
    }
    if (!sparesParameters()) {
      return filter;
    }
    // With noise, a learnt inflation would widen what is not observed without end.
    String inflating =
        problem.stochasticModel() ? "{type: etkf, recover: true" + steps() : inflated().settings();
    if (forecasts > 1) {
      return race(filter, List.of(inflating));
    }
    // On a forecast that inflation has kept wide enough, the plain filter would win at once.
    return problem.stochasticModel()
        ? filter
        : new Choice(
            CONTEST
                + ", first: "
                + filter.settings()
                + ", second: "
                + inflating
                + ", rematch: false}",
            filter.reason());
  }

  private int usualForecasts() {
    double values = (double) problem.members() * problem.space().dimension();
    if (!problem.repeatable() || values > MAX_VALUES_FOR_RIVALS) {
      return 1;
    }
    // To tell a member's noise from its motion, ienks runs the members one by one, which is slow.
    return problem.stochasticModel() ? 2 : DEFAULT_FORECASTS;
  }

  /** Returns the settings of each smoother that suits, if they can share so many forecasts. */
  private List<String> smoothers(int forecasts) {
    if (problem.exactForecast()) {
      return List.of();
    }
    List<String> smoothers = new ArrayList<>();
    int forKernels = 2 * problem.space().dimension() + 2;
    boolean carriesKernels =
        hasMixture()
            && !problem.stochasticModel()
            && problem.space().estimated().isEmpty()
            && 2 * forKernels <= forecasts;
    List<String> forms = isLocal() ? List.of("", ", localize: true") : List.of("");
    int each = (forecasts - (carriesKernels ? forKernels : 0)) / forms.size();
    if (each >= (problem.stochasticModel() ? 3 : 2)) {
      forms.forEach(form -> smoothers.add("{type: ienks, forecasts: " + each + form + "}"));
    }
    if (carriesKernels) {
      smoothers.add("engms");
    }
    return smoothers;
  }

  private static Choice race(Choice filter, List<String> rivals) {
    return new Choice(
        RACE + ", filter: " + filter.settings() + ", rivals: " + rivals + "}", filter.reason());
  }

  private boolean isLocal() {
    return problem.located() && perVariable < RATIO_FOR_GLOBAL;
  }

  private boolean hasMixture() {
    // Without model noise, the kernels keep a constant variable spread out.
    boolean collapses =
        !problem.space().estimated().isEmpty()
            || (problem.constantVariables() && problem.stochasticModel());
    return perVariable > RATIO_FOR_MIXTURE
        && problem.space().dimension() <= LARGEST_MIXTURE
        && problem.observedValues() <= 2 * LARGEST_MIXTURE
        && (!collapses || problem.members() >= MEMBERS_FOR_MIXTURE_WITH_CONSTANTS);
  }

  /**
   * Widening the variables alone loosens their tie to the parameters, whose bands then come out too
   * narrow.
   */
  private boolean sparesParameters() {
    return !former
        && !problem.space().estimated().isEmpty()
        && perVariable >= RATIO_WITHOUT_INFLATION;
  }

  private Choice kalman() {
    if (sparesParameters()) {
      // Rotation bends that tie too, but a chaotic model needs it, or noise, or a mixture.
      String rotation = problem.stochasticModel() || hasMixture() ? "" : ", rotate: true";
      return new Choice(
          "{type: etkf" + rotation + PATIENT_RECOVERY + steps(),
          "There are plenty of members, so a plain ensemble Kalman filter estimates the state and the parameters");
    }
    if (problem.stochasticModel() && perVariable >= RATIO_WITHOUT_INFLATION) {
      String recovery =
          hasMixture() || problem.constantVariables() ? PATIENT_RECOVERY : ", recover: true";
      return new Choice(
          "{type: etkf" + (former && hasMixture() ? "" : recovery) + steps(),
          "The model has noise and plenty of members, so a plain ensemble Kalman filter follows it");
    }
    return inflated();
  }

  private Choice local() {
    return new Choice(
        "{type: letkf, taper: gaspari-cohn, adapt: {}, recover: true"
            + (problem.members() >= MEMBERS_FOR_ROTATION ? ", rotate: true" : "")
            + steps(),
        "The state is spatial and large for the ensemble, so each variable is analysed from the readings near it");
  }

  private Choice inflated() {
    // Sampling error loses about n / N of the variance, and so n / 2N of the standard deviation.
    double inflation = Math.ceil(1000 + Math.min(100, 500 / perVariable)) / 1000;
    return new Choice(
        "{type: etkf, inflation: "
            + inflation
            + ", rotate: true, adapt: {}, recover: true"
            + steps(),
        perVariable > 1
            ? "The ensemble spans the state, so the Kalman update is global and learns its inflation"
            : "The ensemble is small for the state, and there is no geometry to localize by, so the Kalman update is global and learns its inflation");
  }

  /**
   * Heavy tails answer a surprise by widening every variable. That finds a chaotic model's lost
   * track, but a model with noise is often surprised, and what is not observed would only grow.
   */
  private Choice contest(Choice kalman) {
    String mixture =
        "{type: engmf, covariance: neighbours"
            + (former || !problem.stochasticModel() ? ", tails: heavy" : "")
            + ", match-moments: true"
            + (sparesParameters() || problem.stochasticModel()
                ? ", preserve-variance: true}"
                : "}");
    return new Choice(
        CONTEST + ", first: " + kalman.settings() + ", second: " + mixture + "}", kalman.reason());
  }

  private String steps() {
    return problem.linearObservations()
        ? "}"
        : former ? ", steps: 2}" : ", steps: 2, temper: true}";
  }
}
