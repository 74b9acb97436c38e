package io.medley.starter;

import static io.medley.starter.YamlText.number;

import io.medley.algebra.Digits;
import io.medley.io.cell.Cells;
import io.medley.starter.StructuralModel.Term;
import io.medley.starter.TableSurvey.Column;
import io.medley.starter.TimeSeries.VaguePrior;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * A series' model as the model {@code equations} writes it, in model time.
 *
 * @param name that of the series in the results
 * @param prefix what the names of its variables start with
 */
record SeriesEquations(
    Column column, String name, String prefix, StructuralModel model, TimeAxis axis) {

  /** A variable, with the variance that its noise adds in a unit of time, and its prior. */
  record Variable(String name, String derivative, double noise, String mean, double variance) {}

  List<Variable> components() {
    VaguePrior prior = column.series().map(model.scale()::signal).prior();
    double step = axis.step();
    int digits = Digits.toResolve(prior.level(), Math.sqrt(prior.levelVariance()), 3);
    String slope = prefix + "slope";
    List<Variable> variables = new ArrayList<>();
    variables.add(
        new Variable(
            prefix + "level",
            model.has(Term.SLOPE_NOISE) ? slope : "0",
            model.get(Term.LEVEL_NOISE) / step,
            number(prior.level(), digits),
            prior.levelVariance()));
    if (model.has(Term.SLOPE_NOISE)) {
      variables.add(
          new Variable(
              slope,
              model.has(Term.SLOPE_MEMORY) ? decay(slope, Term.SLOPE_MEMORY) : "0",
              model.get(Term.SLOPE_NOISE) / (step * step * step),
              "0",
              prior.slopeVariance() / (step * step)));
    }
    if (model.has(Term.TRANSIENT)) {
      double variance = model.get(Term.TRANSIENT);
      variables.add(
          new Variable(
              prefix + "transient",
              decay(prefix + "transient", Term.TRANSIENT_MEMORY),
              2 * variance / (model.get(Term.TRANSIENT_MEMORY) * step),
              "0",
              variance));
    }
    return variables;
  }

  private String decay(String variable, Term memory) {
    return "-" + variable + "/" + number(model.get(memory) * axis.step(), 3);
  }

  /** Returns the components, and then the coefficients of the waves. */
  List<Variable> variables() {
    List<Variable> variables = components();
    double noise = model.get(Term.WAVE_NOISE) / axis.step();
    for (int k = 1; k <= model.periods().size(); k++) {
      for (String letter : List.of("a", "b")) {
        variables.add(
            new Variable(prefix + letter + k, "0", noise, "0", model.get(Term.AMPLITUDE)));
      }
    }
    return variables;
  }

  Optional<String> season() {
    return Optional.of(prefix + "season").filter(any -> !model.periods().isEmpty());
  }

  /** Returns the terms of the season, the longest wave first. */
  List<String> waves() {
    List<String> waves = new ArrayList<>();
    for (String period : periods(6)) {
      waves.add(
          String.format(
              Locale.ROOT,
              "%1$sa%2$d*cos(2*pi*t/%3$s) + %1$sb%2$d*sin(2*pi*t/%3$s)",
              prefix,
              waves.size() + 1,
              period));
    }
    return waves;
  }

  private List<String> periods(int digits) {
    return model.periods().stream()
        .sorted(Comparator.reverseOrder())
        .map(period -> number(period * axis.step(), digits))
        .toList();
  }

  String operator() {
    String signal =
        prefix
            + "level"
            + (model.has(Term.TRANSIENT) ? " + " + prefix + "transient" : "")
            + season().map(season -> " + " + season).orElse("");
    return model.scale() == ReadingScale.PLAIN ? signal : "exp(" + signal + ")";
  }

  String error() {
    double error = model.get(Term.ERROR);
    return switch (model.scale()) {
      case PLAIN -> "{type: gaussian, variance: " + number(error, 3) + "}";
      case LOGARITHMS -> "{type: lognormal, sigma: " + number(Math.sqrt(error), 3) + "}";
      case COUNTS -> "{type: negative-binomial, dispersion: " + number(error, 3) + "}";
    };
  }

  /** Describes the model in a sentence. */
  String describe() {
    List<String> parts = new ArrayList<>();
    parts.add(
        model.has(Term.SLOPE_NOISE)
            ? "a level with a slope" + (model.has(Term.SLOPE_MEMORY) ? " that fades" : "")
            : model.get(Term.LEVEL_NOISE) > 0 ? "a level that wanders" : "a steady level");
    if (model.has(Term.TRANSIENT)) {
      parts.add("a transient that fades");
    }
    if (season().isPresent()) {
      String unit = axis.unit().map(own -> " " + own.name().toLowerCase(Locale.ROOT)).orElse("");
      parts.add("a season of period " + String.join(", ", periods(4)) + unit);
    }
    String subject =
        switch (model.scale()) {
          case PLAIN -> "";
          case LOGARITHMS -> "The logarithm of ";
          case COUNTS -> "The logarithm of the mean count in ";
        };
    String whose = column.group().map(group -> ", for " + Cells.quote(group) + ",").orElse("");
    return subject + Cells.quote(name) + whose + " is " + String.join(", plus ", parts) + ".";
  }
}
