package io.medley.starter;

import static io.medley.starter.YamlText.number;
import static io.medley.starter.YamlText.scalar;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import io.medley.api.plugin.ListOrMap;
import io.medley.api.plugin.Suggestions;
import io.medley.config.yaml.Node;
import io.medley.config.yaml.Trees;
import io.medley.config.yaml.YamlWriter;
import io.medley.io.cell.Cells;
import io.medley.io.table.TablePreview;
import io.medley.starter.SeriesEquations.Variable;
import io.medley.starter.TableSurvey.Column;
import io.medley.starter.TableSurvey.Contents;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The text of a table's first pipeline. */
final class StarterPipeline {
  private static final int FEW_READINGS = 30;
  private static final int MIN_STEPS = 10;
  private static final int MAX_STEPS = 60;

  private final String file;
  private final Node given;
  private final Contents table;
  private final List<SeriesEquations> series = new ArrayList<>();
  private final YamlText yaml = new YamlText();

  /** Chooses a model for each series. The given settings are those of {@link StarterSettings}. */
  StarterPipeline(String file, Node given, Contents table) {
    this.file = file;
    this.given = given;
    this.table = table;
    Set<String> prefixes = new HashSet<>();
    Multiset<String> names = HashMultiset.create();
    for (Column column : table.columns()) {
      // The results number the sensors that read one column.
      int earlier = names.add(column.name(), 1);
      String name = column.name() + (earlier == 0 ? "" : "_" + (earlier + 1));
      String prefix =
          table.columns().size() == 1
              ? ""
              : unique(identifier(column.group().orElse(column.name())), prefixes) + "_";
      StructuralModel model = ModelSearch.bestFor(column.series(), table.axis().seasons());
      series.add(new SeriesEquations(column, name, prefix, model, table.axis()));
    }
  }

  private static String identifier(String name) {
    String word = name.replaceAll("[^\\p{L}0-9]+", " ").strip().replace(' ', '_');
    String brief = word.replaceFirst("^(.{20}).*", "$1");
    return brief.matches("\\p{L}.*") ? brief : "x" + brief;
  }

  private static String unique(String name, Set<String> taken) {
    String free = name;
    for (int k = 2; !taken.add(free); k++) {
      free = name + k;
    }
    return free;
  }

  /** Returns what the user should know of the models and of the choices behind them. */
  List<String> findings() {
    List<String> findings =
        new ArrayList<>(series.stream().map(SeriesEquations::describe).toList());
    if (table.time().equals(TablePreview.ROW_NUMBER)) {
      findings.add("The rows are taken as one step apart, in the order of the file.");
    }
    if (isPooled()) {
      findings.add(
          "Each "
              + Cells.quote(table.by().orElseThrow())
              + " runs alone, with the same variances.");
    }
    if (!table.others().isEmpty()) {
      findings.add(
          "Left out: "
              + Suggestions.list(table.others().stream().map(Cells::printable).toList())
              + ". Choose with medley init --set 'columns=[...]'.");
    }
    if (table.columns().stream().anyMatch(column -> column.series().size() < FEW_READINGS)) {
      findings.add("So few readings hardly fix the variances, and the bands may be too narrow.");
    }
    return findings;
  }

  private boolean isPooled() {
    return table.by().isPresent() && table.columns().get(0).group().isEmpty();
  }

  String text() {
    yaml.comment("", "A first model of " + Cells.printable(file) + ", written by medley init.");
    findings().forEach(finding -> yaml.comment("", finding));
    if (isPooled()) {
      yaml.line("by: " + scalar(table.by().orElseThrow()));
    }
    writeModel();
    yaml.line("observations:");
    series.forEach(this::writeSensor);
    yaml.line("ensemble:   # a vague guess at the first state, in the order of the derivatives");
    boolean linear = series.stream().allMatch(each -> each.model().scale() == ReadingScale.PLAIN);
    if (!linear) {
      yaml.line("  size: 500");
    }
    yaml.list("  mean", eachVariable(Variable::mean));
    yaml.list("  variance", eachVariable(each -> number(each.variance(), 3)));
    if (!linear) {
      yaml.comment(
          "", "The model is linear in logarithms. If you change that, remove these two lines.");
      yaml.line("filter: etkf");
      yaml.line("convergence: {budget: 0}");
    }
    writeResults(linear);
    return yaml.toString();
  }

  private void writeModel() {
    yaml.line("model:");
    yaml.line("  type: equations   # put in what you know of the system");
    if (hasSeason()) {
      yaml.line("  definitions:");
    }
    for (SeriesEquations each : series) {
      each.season()
          .map(season -> "    " + season + ": " + String.join("\n      + ", each.waves()))
          .ifPresent(yaml::line);
    }
    yaml.mapping("  derivatives", eachVariable(each -> each.name() + ": " + each.derivative()));
    yaml.line("  noise:   # added in one unit of time; it and the error are the likeliest values");
    yaml.mapping(
        "    variance", eachVariable(each -> each.name() + ": " + number(each.noise(), 3)));
  }

  private void writeSensor(SeriesEquations each) {
    String indent = series.size() == 1 ? "  " : "    ";
    yaml.line((series.size() == 1 ? "  " : "  - ") + "file: " + scalar(file));
    yaml.line(indent + "time: " + time());
    table
        .axis()
        .unit()
        .ifPresent(
            unit -> yaml.line(indent + "time-unit: " + unit.name().toLowerCase(Locale.ROOT)));
    given
        .child("format")
        .ifPresent(own -> yaml.line(indent + "format: " + YamlWriter.oneLine(own)));
    where(each.column()).ifPresent(own -> yaml.line(indent + "where: " + YamlWriter.oneLine(own)));
    String value = scalar(each.column().name()) + ": " + each.operator();
    yaml.line(indent + "operator: {type: equations, values: {" + value + "}}");
    yaml.line(indent + "error: " + each.error());
  }

  private String time() {
    ListOrMap<String> time = table.time();
    List<String> parts =
        IntStream.range(0, time.values().size())
            .mapToObj(
                k ->
                    (time.names().isEmpty() ? "" : time.names().get(k) + ": ")
                        + scalar(time.values().get(k)))
            .toList();
    String all = String.join(", ", parts);
    return !time.names().isEmpty() ? "{" + all + "}" : parts.size() > 1 ? "[" + all + "]" : all;
  }

  private Optional<Node> where(Column column) {
    Optional<Node> where = given.child("where");
    if (column.group().isEmpty()) {
      return where;
    }
    Node group = new Node.Scalar(column.group().get(), true, given.place());
    return Optional.of(
        Trees.asMapping(where.orElse(Node.Mapping.empty(given.place())))
            .with(table.by().orElseThrow(), group));
  }

  private void writeResults(boolean linear) {
    double longest =
        series.stream().flatMap(each -> each.model().periods().stream()).reduce(0.0, Math::max);
    long steps = Math.max(MIN_STEPS, Math.min(MAX_STEPS, Math.round(longest)));
    yaml.line("forecast: {steps: " + steps + ", interval: " + number(table.axis().step(), 6) + "}");
    if (hasSeason() || !linear) {
      yaml.line("output:");
    }
    if (hasSeason()) {
      yaml.list(
          "  variables",
          series.stream().flatMap(each -> each.components().stream()).map(Variable::name).toList());
      yaml.mapping(
          "  derived",
          series.stream()
              .flatMap(each -> each.season().stream())
              .map(season -> season + ": " + season)
              .toList());
    }
    if (!linear) {
      yaml.line("  quantiles: [0.05, 0.5, 0.95]");
    }
  }

  private boolean hasSeason() {
    return series.stream().anyMatch(each -> each.season().isPresent());
  }

  private List<String> eachVariable(Function<Variable, String> entry) {
    return series.stream().flatMap(each -> each.variables().stream()).map(entry).toList();
  }
}
