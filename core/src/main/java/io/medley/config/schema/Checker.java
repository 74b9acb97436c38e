package io.medley.config.schema;

import io.medley.config.error.BadInputException;
import io.medley.config.error.Fault;
import io.medley.config.plugin.Catalog;
import io.medley.config.yaml.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Checks YAML against settings records, and collects every fault rather than stop at the first. */
public final class Checker {
  /** How the source of a node given on the command line begins. */
  public static final String COMMAND_LINE = "--set ";

  private static final Pattern MAY_BE_UNKNOWN =
      Pattern.compile(
          "((twin\\.)?model\\.(?!(bounds|geometry|start|step|tolerance)(\\.|$))"
              + "|observations(\\.[0-9]+)?\\.error\\.|ensemble\\.(mean|variance)).*");

  private final Catalog catalog;
  private final Path folder;
  private final List<Fault> faults = new ArrayList<>();
  private final KnownNames names;
  private final Optional<String> formerRelease;
  private final Map<String, Path> files = new LinkedHashMap<>();
  private final List<UnknownNumber> unknowns = new ArrayList<>();
  private final FormulaReader formulas = new FormulaReader(this);
  private Optional<GroupShape> topLevel = Optional.empty();
  private boolean needsKnownNumbers;

  /** Makes a checker whose paths are relative to a folder. */
  public Checker(Catalog catalog, Path folder) {
    this(catalog, folder, KnownNames.NONE, Optional.empty());
  }

  /**
   * Makes a checker that also accepts some names in place of numbers.
   *
   * @param formerRelease the earlier release whose defaults to fill in, if any
   */
  public Checker(Catalog catalog, Path folder, KnownNames names, Optional<String> formerRelease) {
    this.formerRelease = formerRelease;
    this.catalog = catalog;
    this.folder = folder;
    this.names = names;
  }

  /** Checks a node against a settings record or an extension point, and fills in the defaults. */
  public <T> Part<T> check(Class<T> type, Node given) {
    Shape shape = Shapes.of(type, Limits.NONE);
    topLevel = shape.group();
    return new Part<>(type, shape.check(given, this));
  }

  /** Does the same, but throws all faults so far as a {@link BadInputException}. */
  public <T> Part<T> require(Class<T> type, Node given) {
    Part<T> part = check(type, given);
    if (!faults.isEmpty()) {
      throw new BadInputException(faults());
    }
    return part;
  }

  public List<Fault> faults() {
    return List.copyOf(faults);
  }

  /** Returns the paths met so far, by the dotted path of their setting. */
  public Map<String, Path> files() {
    return Collections.unmodifiableMap(files);
  }

  /** Returns the plain numbers met so far that have an estimate in their place. */
  public List<UnknownNumber> unknowns() {
    return List.copyOf(unknowns);
  }

  /** Tells whether a plain number may depend on an estimate there. */
  boolean allowsUnknownAt(Node node) {
    return !needsKnownNumbers && MAY_BE_UNKNOWN.matcher(node.place().path()).matches();
  }

  /** Tells whether a number is a setting of an estimate's prior, which may use other estimates. */
  boolean isInPrior(Node node) {
    return needsKnownNumbers && node.place().path().contains("." + EstimateShape.KEY + ".");
  }

  boolean isTopLevel(String key) {
    return topLevel.filter(group -> group.keys().contains(key)).isPresent();
  }

  FormulaReader formulas() {
    return formulas;
  }

  /** Checks a node a second time, and throws its faults instead of reporting them twice. */
  Node strictly(Supplier<Node> check) {
    int before = faults.size();
    Node checked = check.get();
    List<Fault> added = faults.subList(before, faults.size());
    if (!added.isEmpty()) {
      BadInputException refusal = new BadInputException(List.copyOf(added));
      added.clear();
      throw refusal;
    }
    return checked;
  }

  /** Records a checked estimate, or an expression of estimated parameters, and returns it. */
  Node unknown(Node checked, Limits limits) {
    if (!(checked instanceof Node.Broken)) {
      unknowns.add(new UnknownNumber(checked, limits));
    }
    return checked;
  }

  /** Checks a node below which no plain number may be unknown. */
  Node ofKnownNumbers(Shape shape, Node given) {
    boolean before = needsKnownNumbers;
    needsKnownNumbers = true;
    Node checked = shape.check(given, this);
    needsKnownNumbers = before;
    return checked;
  }

  Optional<String> formerRelease() {
    return formerRelease;
  }

  KnownNames names() {
    return names;
  }

  Node check(Shape shape, Node given, String path) {
    return shape.check(given.at(given.place().withPath(path)), this);
  }

  Catalog catalog() {
    return catalog;
  }

  Path resolve(Node.Scalar path) {
    Path file = folder.resolve(path.text());
    // The shell completes paths from the working folder, so accept those on the command line too.
    boolean typed = path.place().source().startsWith(COMMAND_LINE) && !Files.exists(file);
    Path found =
        (typed && Files.exists(Path.of(path.text())) ? Path.of(path.text()) : file)
            .toAbsolutePath();
    try {
      Path real = found.toRealPath();
      files.put(path.place().path(), real);
      return real;
    } catch (IOException absent) {
      return found.normalize();
    }
  }

  /** Does the same for a pattern, and notes each file that it matches. */
  Path resolvePattern(Node.Scalar text) {
    Path own = folder.resolve(text.text()).toAbsolutePath();
    boolean typed =
        text.place().source().startsWith(COMMAND_LINE) && FilePattern.expand(own).files().isEmpty();
    Path pattern = FilePattern.canonical(typed ? Path.of(text.text()).toAbsolutePath() : own);
    for (Path file : FilePattern.expand(pattern).files()) {
      resolve(
          new Node.Scalar(
              file.toString(),
              false,
              text.place().withPath(text.place().pathTo("" + files.size()))));
    }
    return pattern;
  }

  void report(Fault fault) {
    faults.add(fault);
  }

  Node refuse(Node given, String cause) {
    report(given.place().fault(cause));
    return new Node.Broken(given, given.place());
  }

  Node expected(Node given, String what) {
    return refuse(given, mismatch(given, what));
  }

  static String mismatch(Node given, String what) {
    String found = given instanceof Node.Sequence ? "a list" : "a mapping";
    if (given instanceof Node.Scalar scalar) {
      String text = scalar.text();
      found =
          given.isNull()
              ? "nothing"
              : "\"" + (text.length() > 40 ? text.substring(0, 40) + "..." : text) + "\"";
    }
    return "expected " + what + ", but found " + found;
  }
}
