package io.medley.config.schema;

import com.google.inject.ConfigurationException;
import com.google.inject.CreationException;
import com.google.inject.ProvisionException;
import io.medley.api.model.Bounds;
import io.medley.api.model.NamedParameters;
import io.medley.api.model.Parameter;
import io.medley.api.plugin.Extensions;
import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.StartsProcess;
import io.medley.config.error.BadInputException;
import io.medley.config.error.Fault;
import io.medley.config.plugin.Catalog;
import io.medley.config.plugin.Offer;
import io.medley.config.yaml.Formula;
import io.medley.config.yaml.Node;
import io.medley.config.yaml.Place;
import io.medley.config.yaml.YamlReader;
import io.medley.python.Caller;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * Turns checked settings into objects. Guice constructs the extensions among them, from the
 * bindings of an injector and from what belongs to that one extension, such as its settings.
 */
public final class Builder implements Extensions {
  private static final String API = "io.medley.api.";
  private static final int MAX_PARSED = 256;

  /** Each group's {@code auto} asks for the same few filters. */
  private static final Map<String, Node> PARSED = new ConcurrentHashMap<>();

  private final Context context;
  private final Optional<ScopedInjector> injector;
  private final NamedParameters names;
  private final Map<String, Double> pinned;
  private final Map<Class<?>, Object> own;
  private final Map<String, Parameter> parameters = new LinkedHashMap<>();
  private final Map<String, Node.Scalar> derived = new LinkedHashMap<>();

  /** What all builders that derive from one another share. */
  private record Context(
      Catalog catalog,
      boolean allowExternal,
      Instances instances,
      Optional<String> formerRelease) {}

  /** Makes a builder that records in {@code instances} every extension that it constructs. */
  public Builder(Catalog catalog, boolean allowExternal, Instances instances) {
    this(
        new Context(catalog, allowExternal, instances, Optional.empty()),
        Optional.empty(),
        NamedParameters.NONE,
        Map.of(),
        Map.of());
  }

  private Builder(
      Context context,
      Optional<ScopedInjector> injector,
      NamedParameters names,
      Map<String, Double> pinned,
      Map<Class<?>, Object> own) {
    this.context = context;
    this.injector = injector;
    this.names = names;
    this.pinned = pinned;
    this.own = own;
  }

  /** Returns a builder whose extensions can take what an injector binds. */
  public Builder within(ScopedInjector bindings) {
    return new Builder(context, Optional.of(bindings), names, pinned, own);
  }

  /** Returns a builder that can also inject the given object. */
  public <T> Builder with(Class<T> type, T service) {
    Map<Class<?>, Object> more = new LinkedHashMap<>(own);
    more.put(type, service);
    return new Builder(context, injector, names, pinned, more);
  }

  /** Returns a builder that looks up there the names that stand in place of numbers. */
  public Builder naming(NamedParameters known) {
    return new Builder(context, injector, known, pinned, own);
  }

  /** Returns a builder that takes these values, by name, in place of their estimates. */
  public Builder pinning(Map<String, Double> values) {
    return new Builder(context, injector, names, values, own);
  }

  /** Returns a builder that gives an earlier release's defaults to what it checks itself. */
  public Builder withDefaultsOf(Optional<String> release) {
    return new Builder(
        new Context(context.catalog, context.allowExternal, context.instances, release),
        injector,
        names,
        pinned,
        own);
  }

  public <T> T build(Part<T> part) {
    return part.type().cast(Shapes.build(Shapes.of(part.type(), Limits.NONE), part.node(), this));
  }

  /**
   * Checks settings that the host has put together, and builds them.
   *
   * @throws BadInputException if they are faulty
   */
  public <T> T build(Class<T> type, Node settings) {
    Checker checker = new Checker(catalog(), Path.of(""), KnownNames.NONE, context.formerRelease);
    return build(checker.require(type, settings));
  }

  /** Returns the parameters that the settings built so far define, rather than refer to. */
  public List<Parameter> parameters() {
    return List.copyOf(parameters.values());
  }

  @Override
  public <T> T create(Class<T> point, String settings) {
    try {
      return build(point, parse(settings));
    } catch (BadInputException e) {
      String causes = e.faults().stream().map(Fault::cause).collect(Collectors.joining("; "));
      throw new SettingException("", "it needs " + settings + ", which fails: " + causes);
    }
  }

  private static Node parse(String settings) {
    if (PARSED.size() > MAX_PARSED) {
      PARSED.clear();
    }
    return PARSED.computeIfAbsent(settings, text -> YamlReader.fragment(text, Place.of(text)));
  }

  public Catalog catalog() {
    return context.catalog;
  }

  /** Returns the estimates that this repeat's builders have built. */
  public Map<Parameter, Estimated> estimates() {
    return context.instances.estimates();
  }

  /** Returns the top-level parameter or the input that a checked setting names, if it names one. */
  Optional<Parameter> named(Node checked) {
    if (!(checked instanceof Node.Scalar name)) {
      return Optional.empty();
    }
    Double value = pinned.get(name.text());
    return value == null
        ? names.find(name.text())
        : Optional.of(Parameter.fixed(name.text(), value));
  }

  OptionalDouble pinned(String name) {
    Double value = pinned.get(name);
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }

  /** Returns a formula's value, with each unknown at its pinned value or at its prior's centre. */
  double valueOf(Formula formula) {
    return formula.at(
        name ->
            pinned(name)
                .orElseGet(
                    () ->
                        names
                            .find(name)
                            .orElseGet(
                                () ->
                                    EstimateShape.build(
                                        name,
                                        Objects.requireNonNull(formula.unknowns().get(name)),
                                        this))
                            .value()));
  }

  /**
   * Names a parameter by its last key and its places in lists, or if that is taken, by its path.
   */
  String nameParameter(String path) {
    String key = "";
    StringBuilder places = new StringBuilder();
    for (String segment : path.split("\\.", -1)) {
      if (segment.chars().allMatch(Character::isDigit)) {
        places.append('_').append(segment);
      } else {
        key = segment;
      }
    }
    String name = key + places;
    return parameters.containsKey(name) || derived.containsKey(name)
        ? path.substring(path.indexOf("model.") + "model.".length()).replace('.', '_')
        : name;
  }

  /** Returns the parameters built so far that are expressions of estimates, by name. */
  public Map<String, Node.Scalar> derived() {
    return Collections.unmodifiableMap(derived);
  }

  /** The model reads such a parameter from its rows, though the state has none for it. */
  Parameter derive(String name, Node.Scalar expression) {
    derived.put(name, expression);
    return new Parameter(
        name, valueOf(expression.formula().orElseThrow()), Double.POSITIVE_INFINITY, Bounds.NONE);
  }

  Parameter found(Parameter parameter) {
    parameters.put(parameter.name(), parameter);
    return parameter;
  }

  Object construct(Offer offer, Record settings, Node checked) {
    if (offer.instance().isPresent()) {
      context.instances.borrow(offer, offer.instance().get());
      return offer.instance().get();
    }
    Class<?> type = offer.extension().type();
    if (!context.allowExternal && type.isAnnotationPresent(StartsProcess.class)) {
      throw Part.refusal(
          checked,
          "",
          "this starts a program. If you trust the pipeline, run it with --allow-external");
    }
    Map<Class<?>, Object> given = new LinkedHashMap<>(own);
    given.put(offer.extension().settings(), settings);
    given.put(Extensions.class, this);
    given.put(Caller.class, catalog().caller());
    try {
      Object instance = new Construction(given, injector).of(type);
      context.instances.add(offer, instance);
      return instance;
    } catch (ProvisionException | ConfigurationException | CreationException | LinkageError e) {
      if (e.getCause() instanceof SettingException refusal) {
        throw Part.refusal(checked, refusal.key(), String.valueOf(refusal.getMessage()));
      }
      if (e.getCause() instanceof BadInputException refusal) {
        throw refusal;
      }
      String cause = "\" from " + offer.origin() + " cannot be constructed: " + causeOf(e, given);
      BadInputException refusal = Part.refusal(checked, "", "\"" + offer.name() + cause);
      refusal.initCause(e);
      throw refusal;
    }
  }

  private String causeOf(Throwable thrown, Map<Class<?>, Object> given) {
    if (thrown.getCause() != null || thrown instanceof LinkageError) {
      return String.valueOf(thrown.getCause() == null ? thrown : thrown.getCause());
    }
    Set<String> injectable = new TreeSet<>();
    given.keySet().forEach(type -> injectable.add(type.getSimpleName()));
    injector.stream()
        .flatMap(own -> own.keys().stream())
        .map(key -> key.getTypeLiteral().getRawType())
        .filter(type -> type.getName().startsWith(API))
        .forEach(type -> injectable.add(type.getSimpleName()));
    return "it needs a constructor marked @Inject that takes only some of "
        + String.join(", ", injectable);
  }
}
