package io.medley.config.yaml;

import io.medley.config.error.BadInputException;
import io.medley.config.error.Fault;
import io.medley.config.text.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/** Reads SnakeYAML's node tree into {@link Node}s. It constructs no class that a file names. */
public final class YamlReader {
  private static final int MAX_BYTES = 8 << 20;
  private static final int MAX_NODES = 1_000_000;
  private static final int MAX_DEPTH = 40;
  private static final Set<Tag> UNTAGGED = Set.of(Tag.STR, Tag.SEQ, Tag.MAP);

  private static final String RIGHT_FORM =
      """
      .
        Keys that belong together start in the same column, and a space follows each colon:
          model:
            type: equations
            derivatives: {x: -x}""";

  private final Place origin;
  private final boolean marked;
  private final List<Fault> faults;
  private int nodes;

  private YamlReader(Place origin, boolean marked, List<Fault> faults) {
    this.origin = origin;
    this.marked = marked;
    this.faults = faults;
  }

  /** Reads a file. Faults that leave the rest readable are added to the list; others are thrown. */
  public static Node read(Path file, List<Fault> faults) {
    return read(Text.read(file, MAX_BYTES), file.toString(), faults);
  }

  /** Reads a document as if it were a file of the given name. */
  public static Node read(String text, String source, List<Fault> faults) {
    return new YamlReader(Place.of(source), true, faults).compose(tidy(text));
  }

  /** Reads a fragment, all of whose nodes get one place. */
  public static Node fragment(String text, Place place) {
    List<Fault> faults = new ArrayList<>();
    Node node = new YamlReader(place, false, faults).compose(text);
    if (!faults.isEmpty()) {
      throw new BadInputException(faults);
    }
    return node;
  }

  // What editors and web pages slip in. Tabs have one meaning only if no line starts with a space.
  private static String tidy(String text) {
    String tidy = text.replace('\u00a0', ' ').replace("\u001a", "");
    boolean tabsOnly = tidy.contains("\n\t") && !tidy.contains("\n ");
    return tabsOnly ? tidy.replace("\t", "  ") : tidy;
  }

  private Node compose(String text) {
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(MAX_BYTES);
    options.setMaxAliasesForCollections(MAX_NODES);
    options.setNestingDepthLimit(MAX_DEPTH);
    options.setTagInspector(tag -> true);
    StreamReader reader = new StreamReader(text);
    try {
      var root =
          new Composer(new ParserImpl(reader, options), new NoGuessing(), options).getSingleNode();
      return root == null ? new Node.Scalar("", false, origin) : convert(root, 0);
    } catch (MarkedYAMLException e) {
      throw new BadInputException(place(e.getProblemMark()).fault(explain(e)));
    } catch (YAMLException e) {
      throw new BadInputException(
          place(reader.getMark()).fault("not readable as YAML: " + e.getMessage()));
    }
  }

  private static String explain(MarkedYAMLException e) {
    String problem = String.valueOf(e.getProblem());
    if (problem.contains("TAB")) {
      return "a tab is mixed with spaces; indent with spaces";
    }
    Mark start = e.getContextMark();
    String context =
        start == null ? "" : " (" + e.getContext() + " from line " + (start.getLine() + 1) + ")";
    boolean misaligned =
        problem.startsWith("mapping values are not allowed")
            || problem.startsWith("expected <block end>")
            || problem.startsWith("could not find expected ':'");
    return "not readable as YAML: " + problem + context + (misaligned ? RIGHT_FORM : "");
  }

  private Node convert(org.yaml.snakeyaml.nodes.Node node, int depth) {
    Place place = place(node.getStartMark());
    if (depth > MAX_DEPTH || ++nodes > MAX_NODES) {
      String limits = MAX_NODES + " values or " + MAX_DEPTH + " levels";
      throw new BadInputException(
          place.fault("with its aliases expanded, the file has more than " + limits));
    }
    if (!UNTAGGED.contains(node.getTag())) {
      faults.add(place.fault("YAML tags are not allowed: remove " + node.getTag()));
    }
    if (node instanceof ScalarNode scalar) {
      return new Node.Scalar(scalar.getValue(), !scalar.isPlain(), place);
    }
    if (node instanceof SequenceNode sequence) {
      List<Node> items = new ArrayList<>();
      for (var item : sequence.getValue()) {
        items.add(convert(item, depth + 1));
      }
      return new Node.Sequence(items, place);
    }
    return convertMapping((MappingNode) node, place, depth);
  }

  private Node convertMapping(MappingNode mapping, Place place, int depth) {
    Map<String, Node> entries = new LinkedHashMap<>();
    Map<String, Place> keys = new LinkedHashMap<>();
    List<Node> merged = new ArrayList<>();
    String previous = "";
    for (NodeTuple tuple : mapping.getValue()) {
      Node key = convert(tuple.getKeyNode(), depth + 1);
      Node value = convert(tuple.getValueNode(), depth + 1);
      if (!(key instanceof Node.Scalar name)) {
        faults.add(key.place().fault("a key must be a plain name"));
      } else if (value.isNull()
          && entries.get(previous) instanceof Node.Scalar cut
          && isOpen(cut)) {
        // Within braces YAML ends a value at a comma, also at the one in atan2(y, x).
        entries.put(previous, new Node.Scalar(cut.text() + ", " + name.text(), false, cut.place()));
      } else if (name.text().equals("<<") && !name.quoted()) {
        merged.addAll(value instanceof Node.Sequence several ? several.items() : List.of(value));
      } else if (keys.containsKey(name.text())) {
        int first = keys.get(name.text()).line();
        faults.add(
            key.place()
                .fault("duplicate key \"" + name.text() + "\", first given on line " + first));
      } else {
        previous = name.text();
        keys.put(previous, key.place());
        entries.put(previous, value);
      }
    }
    for (Node each : merged) {
      if (each instanceof Node.Mapping defaults) {
        defaults.entries().forEach(entries::putIfAbsent);
        defaults.keys().forEach(keys::putIfAbsent);
      } else {
        faults.add(each.place().fault("<< takes a mapping, or a list of them"));
      }
    }
    return new Node.Mapping(entries, keys, place);
  }

  private static boolean isOpen(Node.Scalar scalar) {
    String text = scalar.text();
    return !scalar.quoted() && text.replace(")", "").length() > text.replace("(", "").length();
  }

  private Place place(@Nullable Mark mark) {
    return marked && mark != null
        ? new Place(origin.source(), mark.getLine() + 1, mark.getColumn() + 1, "")
        : origin;
  }

  /**
   * Leaves {@code no}, {@code 010} and {@code 1e7} as text, for the setting's type to interpret.
   */
  private static final class NoGuessing extends Resolver {
    @Override
    protected void addImplicitResolvers() {}
  }
}
