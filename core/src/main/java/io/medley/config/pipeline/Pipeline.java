package io.medley.config.pipeline;

import io.medley.config.error.BadInputException;
import io.medley.config.error.Fault;
import io.medley.config.plugin.Catalog;
import io.medley.config.schema.Checker;
import io.medley.config.text.Shell;
import io.medley.config.yaml.Node;
import io.medley.config.yaml.Place;
import io.medley.config.yaml.TreeDiff;
import io.medley.config.yaml.Trees;
import io.medley.config.yaml.YamlReader;
import io.medley.config.yaml.YamlWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A pipeline as the user gave it: one experiment, or a sweep of many. */
public final class Pipeline {
  private static final String FIT = "fit";
  private static final Pattern TABLE = Pattern.compile("(?i)\\.(csv|tsv|xlsx?|nc)(\\.gz)?$");
  private static final String QUANTILES = "output.quantiles";

  private final String name;
  private final Path folder;
  private final Catalog catalog;
  private final Node tree;
  private final List<Fault> readingFaults;
  private final Optional<Sweep> sweep;
  private @Nullable CheckedPipeline checked;

  private Pipeline(
      String name, Path folder, Catalog catalog, Node tree, List<Fault> readingFaults) {
    if (!(tree instanceof Node.Mapping)) {
      throw new BadInputException(
          tree.place()
              .fault(
                  "a pipeline is a mapping with the keys \"model\" and \"observations\". To have"
                      + " one written for a table, use: medley init readings.csv"));
    }
    this.name = name;
    this.folder = folder;
    this.catalog = catalog;
    this.tree = tree;
    this.readingFaults = readingFaults;
    this.sweep = Sweep.of(tree, catalog, folder);
  }

  /**
   * Reads a file.
   *
   * @param overrides each like {@code key.path=value}
   */
  public static Pipeline read(Path file, List<String> overrides, Catalog catalog) {
    return read(file, overrides, catalog, Optional.empty());
  }

  /** Reads a file whose paths may start from another folder than its own. */
  public static Pipeline read(
      Path file, List<String> overrides, Catalog catalog, Optional<Path> base) {
    List<Fault> faults = new ArrayList<>();
    Node tree = readUnlessTable(file, faults);
    for (String override : overrides) {
      tree = override(tree, override);
    }
    Path folder = base.orElseGet(() -> Objects.requireNonNull(file.toAbsolutePath().getParent()));
    Pipeline pipeline =
        new Pipeline(String.valueOf(file.getFileName()), folder, catalog, tree, faults);
    overrides.forEach(pipeline::refuseIfSwept);
    return pipeline;
  }

  private static Node readUnlessTable(Path file, List<Fault> faults) {
    if (!TABLE.matcher(file.toString()).find() || !Files.isRegularFile(file)) {
      return YamlReader.read(file, faults);
    }
    try {
      Node tree = YamlReader.read(file, faults);
      if (tree.child("model").or(() -> tree.child("observations")).isPresent()) {
        return tree;
      }
    } catch (BadInputException noYaml) {
      // Whatever its fault as YAML, the file's name tells the likelier one.
    }
    throw new BadInputException(
        file,
        "this is a table, not a pipeline. To have one written for it, use: medley init "
            + Shell.word(file.toString()));
  }

  /** Reads text whose paths are relative to the working folder, with some values set. */
  public static Pipeline parse(String text, List<String> overrides, Catalog catalog) {
    List<Fault> faults = new ArrayList<>();
    Node tree = YamlReader.read(text, "pipeline", faults);
    for (String override : overrides) {
      tree = override(tree, override);
    }
    return new Pipeline("pipeline", Path.of(""), catalog, tree, faults);
  }

  /** Returns a tree with one value set, as by {@code --set key.path=value}. */
  public static Node override(Node tree, String override) {
    Place place = Place.of(Checker.COMMAND_LINE + override);
    int equals = override.indexOf('=');
    if (equals < 1) {
      throw new BadInputException(place.fault("expected key.path=value"));
    }
    String path = override.substring(0, equals).strip();
    Node value = YamlReader.fragment(override.substring(equals + 1), place);
    if (path.startsWith("sweep.")) {
      // A swept key is one key, dots and all.
      Node.Mapping keys = Trees.asMapping(tree.child("sweep").orElse(Node.Mapping.empty(place)));
      return Trees.with(
          tree, "sweep", place, keys.with(path.substring("sweep.".length()), place, value));
    }
    return Trees.with(tree, path, place, value);
  }

  private void refuseIfSwept(String override) {
    String path = override.substring(0, override.indexOf('=')).strip();
    if (sweep.isPresent()
        && sweep.get().keys().isEmpty()
        && sweep.get().listedCases().stream().allMatch(chosen -> chosen.replaces(path))) {
      throw new BadInputException(
          new Fault(Checker.COMMAND_LINE + override, "every listed case sets this itself"));
    }
    for (String key : sweep.map(Sweep::keys).orElse(List.of())) {
      if ((path + ".").startsWith(key + ".")) {
        throw new BadInputException(
            new Fault(
                Checker.COMMAND_LINE + override,
                "the sweep replaces "
                    + key
                    + " in every case; use --set sweep."
                    + path
                    + "=[...]"));
      }
    }
  }

  /**
   * Returns this pipeline as it continues a stored one, whose release may have had other defaults.
   */
  public Pipeline continuing(Path earlier) {
    Node restored = FormerDefaults.inherit(tree, YamlReader.read(earlier, new ArrayList<>()));
    return new Pipeline(name, folder, catalog, restored, readingFaults);
  }

  /** Returns this pipeline as {@code medley fit} takes it: its settings then have {@code fit}. */
  public Pipeline forFit() {
    Node fitted = tree;
    if (tree.child(FIT).filter(given -> !Trees.asMapping(given).entries().isEmpty()).isEmpty()) {
      fitted = Trees.with(fitted, FIT, tree.place(), Node.Mapping.empty(tree.place()));
    }
    if (tree.find(QUANTILES).isEmpty()) {
      // A posterior is seldom Gaussian, so its mean and deviation do not give its bands.
      fitted =
          Trees.with(
              fitted,
              QUANTILES,
              tree.place(),
              YamlReader.fragment("[0.05, 0.5, 0.95]", tree.place()));
    }
    return new Pipeline(name, folder, catalog, fitted, readingFaults);
  }

  /** Returns this pipeline as {@code medley run} takes it, without {@code fit}. */
  public Pipeline forRun() {
    Pipeline run =
        tree.child(FIT).isEmpty()
            ? this
            : new Pipeline(
                name, folder, catalog, Trees.asMapping(tree).without(FIT), readingFaults);
    if (run.sweep.isPresent() && run.firstCase().root().node().child(FIT).isPresent()) {
      throw new BadInputException(
          tree.place().fault("the sweep varies a setting of \"fit\"; use \"medley fit\""));
    }
    return run;
  }

  /** Returns it as {@code medley simulate} takes it. A file of observations need not exist yet. */
  public Pipeline forSimulation() {
    return simulated(file -> folder.toAbsolutePath().resolve(file).toFile().isFile());
  }

  /** Does the same, and leaves out every file of observations. */
  public Pipeline withoutObservations() {
    return simulated(file -> false);
  }

  private Pipeline simulated(Predicate<String> isKept) {
    if (sweep.isPresent()) {
      throw new BadInputException(
          tree.place()
              .fault("a sweep writes no trajectories. Simulate each case in turn, with --set"));
    }
    return new Pipeline(
        name, folder, catalog, SimulatedPart.of(forFit().tree, isKept), readingFaults);
  }

  /** Tells whether it has a grid and no observations. */
  public boolean isMeantForSimulation() {
    return tree.child("observations").isEmpty() && tree.find("output.grid").isPresent();
  }

  /** Tells whether it says how to fit, or has an unknown that a filter cannot estimate. */
  public boolean isMeantForFit() {
    return firstCase().root().node().child(FIT).isPresent()
        || !firstCase().faultsOfFiltering().isEmpty();
  }

  /** Tells whether it has member files and no model. */
  public boolean isMeantForAnalysis() {
    return sweep.isEmpty()
        && tree.child("model").isEmpty()
        && tree.find("ensemble.files").isPresent();
  }

  /** Returns this pipeline as {@code medley analyse} takes it, or throws its faults. */
  public AnalysisPipeline forAnalysis() {
    return AnalysisPipeline.of(tree, readingFaults, title(), folder, catalog);
  }

  public Catalog catalog() {
    return catalog;
  }

  public Optional<Sweep> sweep() {
    return sweep;
  }

  /** Checks the one experiment of a pipeline that is no sweep. */
  public synchronized CheckedPipeline check() {
    if (checked == null) {
      checked = check(tree);
    }
    return checked;
  }

  /** Checks one case of the sweep. */
  public CheckedPipeline check(Sweep.Case chosen) {
    return check(chosen.applyTo(Trees.asMapping(tree).without("sweep").without("cases")));
  }

  private CheckedPipeline check(Node experiment) {
    CheckedPipeline own =
        CheckedPipeline.of(CheckedPipeline.withTruthModel(experiment), folder, catalog);
    List<Fault> faults = new ArrayList<>(readingFaults);
    faults.addAll(own.faults());
    return new CheckedPipeline(own.root(), faults, own.files(), own.unknowns(), catalog);
  }

  public String title() {
    return tree.child("title").filter(node -> !node.isNull()).map(YamlWriter::oneLine).orElse(name);
  }

  /** Returns the files that it names. */
  public List<Path> files() {
    if (sweep.isEmpty()) {
      return List.copyOf(check().files().values());
    }
    return Stream.concat(
            sweep.get().firstUses().stream().flatMap(List::stream),
            sweep.get().listedCases().stream())
        .flatMap(chosen -> check(chosen).files().values().stream())
        .distinct()
        .toList();
  }

  /** Returns the settings of the first case, or of the only experiment. */
  public PipelineSettings settings() {
    return firstCase().settings();
  }

  private CheckedPipeline firstCase() {
    return sweep.isPresent() ? check(sweep.get().get(1)) : check();
  }

  /** Describes the first difference from the pipeline in a file that can change a result. */
  public Optional<String> differenceFrom(Path earlier) {
    return differenceFrom(
        read(earlier, List.of(), catalog).continuing(earlier).filledIn(), path -> false);
  }

  /** Does the same for the YAML that a tracker has saved, which holds its members by now. */
  public Optional<String> differenceFromTracker(String earlier) {
    return differenceFrom(parse(earlier, List.of(), catalog).filledIn(), "ensemble.file"::equals);
  }

  private Optional<String> differenceFrom(Node earlier, Predicate<String> ignored) {
    // Data files may move, because their rows are compared instead. Every run forecasts anew.
    return TreeDiff.first(
        earlier,
        filledIn(),
        path ->
            ignored.test(path)
                || path.matches(
                    "title|late|checkpoint|slurm|output\\.(report|members|pointwise)|forecast\\.(steps|interval)"
                        + "|((observations|inputs|events)(\\.[0-9]+)?|truth)\\.file"));
  }

  /**
   * Returns the pipeline with defaults filled in and paths made absolute, to be kept with results.
   */
  public Node filledIn() {
    if (sweep.isEmpty()) {
      return check().root().node();
    }
    // What the cases share need not be complete by itself, so its faults do not count.
    Node shared = CheckedPipeline.of(tree, folder, catalog).root().node();
    return new FilledSweep(sweep.get(), chosen -> check(chosen).root().node()).around(tree, shared);
  }
}
