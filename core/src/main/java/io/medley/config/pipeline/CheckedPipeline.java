package io.medley.config.pipeline;

import com.google.common.base.Suppliers;
import io.medley.api.model.Parameter;
import io.medley.config.error.BadInputException;
import io.medley.config.error.Fault;
import io.medley.config.plugin.Catalog;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Checker;
import io.medley.config.schema.Instances;
import io.medley.config.schema.KnownNames;
import io.medley.config.schema.Part;
import io.medley.config.schema.UnknownNumber;
import io.medley.config.yaml.Node;
import io.medley.config.yaml.Place;
import io.medley.config.yaml.TreeDiff;
import io.medley.config.yaml.Trees;
import io.medley.config.yaml.YamlReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * One experiment's settings with every default filled in. Its sound parts can be built even if
 * there are faults, so that the user hears of all errors at once.
 *
 * <p>Each of its groups and repeats asks the same of it, so it works each answer out once. Threads
 * share those answers, and nobody may change them.
 */
public final class CheckedPipeline {
  private static final Pattern TABLE =
      Pattern.compile(
          "(observations|inputs|events|truth|ensemble)(\\.[0-9]+)?\\.file|ensemble\\.files.*");

  private final Part<PipelineSettings> root;
  private final List<Fault> faults;
  private final Map<String, Path> files;
  private final List<UnknownNumber> unknowns;
  private final Catalog catalog;
  private final Supplier<PipelineSettings> settings;
  private final Supplier<Map<String, Path>> pluginFiles = Suppliers.memoize(this::findPluginFiles);
  private final Supplier<Optional<Fault>> faultOfLinks;
  private final Supplier<List<Fault>> faultsOfFiltering;
  private final Map<Change, CheckedPipeline> changed = new ConcurrentHashMap<>();
  private final Map<Change, Boolean> had = new ConcurrentHashMap<>();

  /** A change of settings. Equal changes have equal results. */
  public interface Change {
    Node applyTo(Node pipeline);
  }

  CheckedPipeline(
      Part<PipelineSettings> root,
      List<Fault> faults,
      Map<String, Path> files,
      List<UnknownNumber> unknowns,
      Catalog catalog) {
    this.root = root;
    this.faults = faults;
    this.files = files;
    this.unknowns = unknowns;
    this.catalog = catalog;
    settings = Suppliers.memoize(() -> new Builder(catalog, false, new Instances()).build(root));
    faultOfLinks = Suppliers.memoize(() -> LinkedUnknowns.faultIn(root.node()));
    faultsOfFiltering = Suppliers.memoize(() -> FitOnlyUnknowns.in(root.node(), unknowns));
  }

  public Part<PipelineSettings> root() {
    return root;
  }

  public List<Fault> faults() {
    return faults;
  }

  /** Returns the files that it names, by the path of their setting. */
  public Map<String, Path> files() {
    return files;
  }

  /** Returns the plain numbers that have an estimate in their place. */
  public List<UnknownNumber> unknowns() {
    return unknowns;
  }

  public Catalog catalog() {
    return catalog;
  }

  /** Returns it with a change, checked again. */
  public CheckedPipeline with(Change change) {
    return changed.computeIfAbsent(
        change, own -> of(own.applyTo(root.node()), Path.of(""), catalog));
  }

  /** Tells whether it already has all the settings that a change would give it. */
  public boolean has(Change change) {
    return had.computeIfAbsent(
        change, own -> TreeDiff.first(root.node(), with(own).root.node(), path -> false).isEmpty());
  }

  /** Checks a tree that need not be a whole pipeline. */
  public static CheckedPipeline of(Node tree, Path folder, Catalog catalog) {
    Checker checker =
        new Checker(catalog, folder, KnownNames.of(tree), FormerDefaults.releaseIn(tree));
    Part<PipelineSettings> root = checker.check(PipelineSettings.class, tree);
    return new CheckedPipeline(
        root, checker.faults(), checker.files(), checker.unknowns(), catalog);
  }

  /** Completes a {@code twin.model} that has no type from the filter's model. */
  static Node withTruthModel(Node tree) {
    Optional<Node> model = tree.child("model");
    if (model.isPresent()
        && tree.find("twin.model").orElse(null) instanceof Node.Mapping changes
        && changes.child("type").isEmpty()) {
      return Trees.with(
          tree, "twin.model", changes.place(), merge(Trees.asMapping(model.get()), changes));
    }
    return tree;
  }

  private static Node merge(Node.Mapping base, Node.Mapping changes) {
    Node.Mapping merged = base;
    for (Map.Entry<String, Node> change : changes.entries().entrySet()) {
      Node value = change.getValue();
      if (base.entries().get(change.getKey()) instanceof Node.Mapping inner
          && value instanceof Node.Mapping deeper) {
        value = merge(inner, deeper);
      }
      merged = merged.with(change.getKey(), changes.placeOf(change.getKey()), value);
    }
    return merged;
  }

  /** Returns a pipeline that says nothing, for building single extensions. */
  public static CheckedPipeline empty(Catalog catalog) {
    return of(
        YamlReader.fragment("{model: {}, observations: {}}", Place.of("pipeline")),
        Path.of(""),
        catalog);
  }

  /** Returns the files that extensions read by themselves, by the path of their setting. */
  public Map<String, Path> pluginFiles() {
    return pluginFiles.get();
  }

  private Map<String, Path> findPluginFiles() {
    Map<String, Path> own = new LinkedHashMap<>();
    files.forEach(
        (path, file) -> {
          if (!TABLE.matcher(path).matches() && Files.isRegularFile(file)) {
            own.put(path, file);
          }
        });
    return own;
  }

  /** Returns the top-level parameters, and then the estimates that stand in place of numbers. */
  public Map<String, Parameter> parameters(Builder builder) {
    Map<String, Parameter> all =
        new LinkedHashMap<>(builder.build(root).parameters().orElse(Map.of()));
    unknowns.stream()
        .filter(unknown -> !unknown.isBelow("twin"))
        .forEach(unknown -> unknown.define(all, builder));
    return all;
  }

  /** Returns where it first says that groups share an unknown, if it does. */
  public Optional<Place> firstShared() {
    return LinkedUnknowns.firstShared(root.node()).map(Node::place);
  }

  /** Returns a fault if unknowns are shared, or priors use them, where that cannot be. */
  public Optional<Fault> faultOfLinks() {
    return faultOfLinks.get();
  }

  /** Returns a fault for each unknown that a filter cannot estimate. */
  public List<Fault> faultsOfFiltering() {
    return faultsOfFiltering.get();
  }

  /** Returns the top-level settings, or throws the faults if one of them is among those. */
  public PipelineSettings settings() {
    try {
      return settings.get();
    } catch (BadInputException e) {
      throw faults.isEmpty() ? e : new BadInputException(faults);
    }
  }
}
