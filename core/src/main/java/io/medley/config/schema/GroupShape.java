package io.medley.config.schema;

import com.google.common.collect.ImmutableMap;
import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.Suggestions;
import io.medley.config.error.BadInputException;
import io.medley.config.error.Fault;
import io.medley.config.yaml.Node;
import io.medley.config.yaml.Trees;
import io.medley.config.yaml.YamlReader;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A settings record: a mapping with a fixed set of keys. */
final class GroupShape implements Shape {
  private static final ClassValue<GroupShape> KNOWN =
      new ClassValue<>() {
        @Override
        protected GroupShape computeValue(Class<?> type) {
          return new GroupShape(type);
        }
      };

  private final List<SettingKey> fields = new ArrayList<>();
  private final Constructor<?> constructor;

  private GroupShape(Class<?> type) {

    RecordComponent[] components = type.getRecordComponents();
    Class<?>[] componentTypes = new Class<?>[components.length];
    for (RecordComponent component : components) {
      componentTypes[fields.size()] = component.getType();
      fields.add(SettingKey.of(component));
    }
    try {
      constructor = type.getDeclaredConstructor(componentTypes);
    } catch (NoSuchMethodException e) {
      throw new IllegalArgumentException(type.getName() + " is no record", e);
    }
    constructor.setAccessible(true);
  }

  static GroupShape of(Class<?> type) {
    try {
      return KNOWN.get(type);
    } catch (StackOverflowError e) {
      throw new IllegalArgumentException(
          type.getName() + " contains itself, which settings cannot");
    }
  }

  List<SettingKey> fields() {
    return fields;
  }

  @Override
  public Node check(Node given, Checker checker) {
    Optional<DelegateShape> delegate = delegate();
    // A bare name is short for {type: name}.
    boolean mapping =
        given instanceof Node.Mapping || (given instanceof Node.Scalar && keys().contains("type"));
    return delegate.isPresent() && mapping
        ? delegate.get().checkAll(Trees.asMapping(given), this, checker)
        : checkOwn(given, checker);
  }

  private Optional<DelegateShape> delegate() {
    for (SettingKey field : fields) {
      if (field.shape() instanceof DelegateShape shape) {
        return Optional.of(shape);
      }
    }
    return Optional.empty();
  }

  /** Checks a mapping that should have only this record's keys. */
  Node checkOwn(Node given, Checker checker) {
    if (!(given instanceof Node.Mapping mapping)) {
      return checker.expected(given, "settings: " + Suggestions.list(keys()));
    }
    List<String> suggested = checkKeys(mapping, checker);
    Map<String, Node> entries = new LinkedHashMap<>();
    for (SettingKey field : fields) {
      Optional<Node> value = valueOf(field, mapping, checker.formerRelease());
      if (value.isPresent()) {
        entries.put(
            field.key(),
            checker.check(field.shape(), value.get(), given.place().pathTo(field.key())));
      } else if (field.isRequired()) {
        Node absent = new Node.Scalar("", false, given.place());
        entries.put(field.key(), new Node.Broken(absent, given.place()));
        if (suggested.stream().noneMatch(hint -> hint.contains('"' + field.key() + '"'))) {
          checker.refuse(given, "\"" + field.key() + "\" is missing: " + field.doc());
        }
      }
    }
    Node checked = new Node.Mapping(entries, mapping.keys(), given.place());
    return suggested.isEmpty() ? checked : new Node.Broken(given, given.place());
  }

  /** Reports unknown keys, and returns the hint given for each. */
  private List<String> checkKeys(Node.Mapping mapping, Checker checker) {
    List<String> keys = keys();
    List<String> hints = new ArrayList<>();
    Optional<SettingKey> above = Optional.empty();
    for (String key : mapping.entries().keySet()) {
      if (keys.contains(key)) {
        above = Optional.of(fields.get(keys.indexOf(key)));
      } else {
        String hint = Suggestions.nearest(key, keys);
        Optional<String> moved = indentation(key, above, mapping, checker);
        hints.add(hint + moved.orElse(""));
        checker.report(
            mapping
                .placeOf(key)
                .fault(
                    "unknown setting \""
                        + key
                        + "\"."
                        + (hint.isEmpty() ? " Settings here: " + Suggestions.list(keys) : hint)
                        + moved.orElse("")));
      }
    }
    return hints;
  }

  /** Returns the right form, if an unknown key would fit one level further in or out. */
  private static Optional<String> indentation(
      String key, Optional<SettingKey> above, Node.Mapping mapping, Checker checker) {
    // Keys from the command line have no line, and so no indentation.
    if (mapping.placeOf(key).line() == 0) {
      return Optional.empty();
    }
    if (checker.isTopLevel(key)) {
      return Optional.of("\n  If it is meant for the top level, start a line with it.");
    }
    return above
        .filter(
            field ->
                mapping.child(field.key()).filter(Node::isNull).isPresent()
                    || field.shape().group().filter(own -> own.keys().contains(key)).isPresent())
        .map(
            field ->
                String.format(
                    "%n  If it belongs to \"%1$s\", indent it:%n    %1$s:%n      %2$s: ...",
                    field.key(), key));
  }

  private static Optional<Node> valueOf(
      SettingKey field, Node.Mapping mapping, Optional<String> release) {
    Node given = mapping.entries().get(field.key());
    if (given == null || given.isNull()) {
      return defaultOf(field, mapping, release);
    }
    if (field.optional()
        && field.shape().group().isPresent()
        && given instanceof Node.Scalar word) {
      // "adapt: true" turns a group on with its defaults.
      return switch (word.text()) {
        case "true" -> Optional.of(Node.Mapping.empty(given.place()));
        case "false" -> Optional.empty();
        default -> Optional.of(given);
      };
    }
    if (field.shape().isExtension()
        && given instanceof Node.Mapping untyped
        && untyped.child("type").isEmpty()) {
      Optional<Node> type =
          defaultOf(field, mapping, release).flatMap(node -> Trees.asMapping(node).child("type"));
      return Optional.of(type.isPresent() ? untyped.with("type", type.get()) : given);
    }
    return Optional.of(given);
  }

  private static Optional<Node> defaultOf(
      SettingKey field, Node.Mapping mapping, Optional<String> release) {
    String text = field.fallback(release);
    if (text.isEmpty()) {
      return Optional.empty();
    }
    // Most defaults are a word or a number, and a large sweep fills in millions of them.
    boolean plain = Character.isLetterOrDigit(text.charAt(0)) && text.indexOf(' ') < 0;
    return Optional.of(
        plain
            ? new Node.Scalar(text, false, mapping.place())
            : YamlReader.fragment(text, mapping.place()));
  }

  List<String> keys() {
    List<String> keys = new ArrayList<>();
    for (SettingKey field : fields) {
      keys.add(field.key());
    }
    return keys;
  }

  @Override
  public Object build(Node checked, Builder builder) {
    Object[] values = new Object[fields.size()];
    List<Fault> faults = new ArrayList<>();
    boolean complete = true;
    for (int i = 0; i < values.length; i++) {
      SettingKey field = fields.get(i);
      if (field.shape() instanceof DelegateShape delegate) {
        values[i] = delegate.buildFrom(checked, keys());
        continue;
      }
      try {
        Optional<Object> value =
            checked.child(field.key()).map(node -> Shapes.build(field.shape(), node, builder));
        values[i] = field.optional() ? value : value.orElseThrow();
      } catch (BadInputException e) {
        complete = false;
        faults.addAll(e.faults());
      }
    }
    if (!complete) {
      throw new BadInputException(faults);
    }
    return construct(checked, values);
  }

  private Object construct(Node checked, Object[] values) {
    try {

      return constructor.newInstance(values);
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof SettingException refusal
          ? Part.refusal(checked, refusal.key(), String.valueOf(refusal.getMessage()))
          : Part.refusal(checked, "", "the settings were refused: " + e.getCause());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public String summary() {
    return "settings";
  }

  @Override
  public Map<String, ?> schema() {
    return schema(Map.of());
  }

  /** Returns the schema, with some further keys before its own. */
  Map<String, ?> schema(Map<String, ?> further) {
    Map<String, Object> properties = new LinkedHashMap<>(further);
    for (SettingKey field : fields) {
      String fallback =
          field.defaultValue().isEmpty() ? "" : " (default: " + field.defaultValue() + ")";
      String doc = field.doc() + (field.isRequired() ? " (required)" : fallback);
      properties.put(field.key(), Shapes.described(doc, field.shape().schema()));
    }
    return ImmutableMap.of(
        "type", "object", "additionalProperties", delegate().isPresent(), "properties", properties);
  }

  @Override
  public Optional<GroupShape> group() {
    return Optional.of(this);
  }
}
