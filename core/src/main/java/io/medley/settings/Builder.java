package io.medley.settings;

import com.google.inject.Binder;
import com.google.inject.ConfigurationException;
import com.google.inject.CreationException;
import com.google.inject.Guice;
import com.google.inject.Provider;
import com.google.inject.ProvisionException;
import io.medley.api.model.Inputs;
import io.medley.api.model.NamedParameters;
import io.medley.api.model.Parameter;
import io.medley.api.plugin.Extensions;
import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.StartsProcess;
import io.medley.input.BadInputException;
import io.medley.input.Fault;
import io.medley.plugin.Catalog;
import io.medley.plugin.Offer;
import io.medley.yaml.Node;
import io.medley.yaml.Place;
import io.medley.yaml.YamlReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Turns checked settings into objects. Guice constructs the extensions among them. */
public final class Builder implements Extensions {
  private final Catalog catalog;
  private final boolean allowExternal;
  private final Instances instances;
  private final Map<Class<?>, Service<?>> services;
  private final Map<String, Parameter> parameters = new LinkedHashMap<>();

  private record Service<T>(Class<T> type, T instance) {
    static <T> Service<T> of(Class<T> type, Object instance) {
      return new Service<>(type, type.cast(instance));
    }

    void bind(Binder binder) {
      // Not toInstance, which would search the object for members to inject.
      binder.bind(type).toProvider((Provider<T>) () -> instance);
    }
  }

  /** Makes a builder that records in {@code instances} every extension that it constructs. */
  public Builder(Catalog catalog, boolean allowExternal, Instances instances) {
    this(catalog, allowExternal, instances, Map.of());
  }

  private Builder(
      Catalog catalog,
      boolean allowExternal,
      Instances instances,
      Map<Class<?>, Service<?>> services) {
    this.catalog = catalog;
    this.allowExternal = allowExternal;
    this.instances = instances;
    this.services = services;
  }

  /** Returns a builder that can also inject the given object. */
  public <T> Builder with(Class<T> type, T service) {
    Map<Class<?>, Service<?>> more = new LinkedHashMap<>(services);
    more.put(type, new Service<>(type, service));
    return new Builder(catalog, allowExternal, instances, more);
  }

  /** Returns a like builder that has found no parameters yet. */
  public Builder withoutParameters() {
    return new Builder(catalog, allowExternal, instances, services);
  }

  public <T> T build(Part<T> part) {
    return part.type().cast(Shapes.build(Shapes.of(part.type(), Limits.NONE), part.node(), this));
  }

  /** Returns the parameters in the settings that this builder has built. */
  public List<Parameter> parameters() {
    return List.copyOf(parameters.values());
  }

  @Override
  public <T> T create(Class<T> point, String settings) {
    try {
      Checker checker = new Checker(catalog, Path.of(""));
      Part<T> part = checker.check(point, YamlReader.fragment(settings, Place.of(settings)));
      if (!checker.faults().isEmpty()) {
        throw new BadInputException(checker.faults());
      }
      return build(part);
    } catch (BadInputException e) {
      String causes = e.faults().stream().map(Fault::cause).collect(Collectors.joining("; "));
      throw new SettingException("", "it needs " + settings + ", which fails: " + causes);
    }
  }

  public Catalog catalog() {
    return catalog;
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
    return parameters.containsKey(name)
        ? path.substring(path.indexOf("model.") + "model.".length()).replace('.', '_')
        : name;
  }

  Parameter found(Parameter parameter) {
    parameters.put(parameter.name(), parameter);
    return parameter;
  }

  Object construct(Offer offer, Record settings, Node checked) {
    if (offer.instance().isPresent()) {
      return offer.instance().get();
    }
    Class<?> type = offer.extension().type();
    if (!allowExternal && type.isAnnotationPresent(StartsProcess.class)) {
      throw Part.refusal(
          checked,
          "",
          "this starts a program. If you trust the pipeline, run it with --allow-external");
    }
    List<Service<?>> bound = new ArrayList<>(services.values());
    bound.add(Service.of(offer.extension().settings(), settings));
    bound.add(new Service<>(Extensions.class, this));
    bound.add(new Service<>(Inputs.class, Inputs.NONE));
    bound.add(new Service<>(NamedParameters.class, NamedParameters.NONE));
    try {
      Object instance =
          Guice.createInjector(binder -> bound.forEach(service -> service.bind(binder)))
              .getInstance(type);
      instances.add(offer, instance);
      return instance;
    } catch (ProvisionException | ConfigurationException | CreationException | LinkageError e) {
      if (e.getCause() instanceof SettingException refusal) {
        throw Part.refusal(checked, refusal.key(), String.valueOf(refusal.getMessage()));
      }
      BadInputException refusal =
          Part.refusal(
              checked,
              "",
              "\""
                  + offer.name()
                  + "\" from "
                  + offer.origin()
                  + " cannot be constructed: "
                  + causeOf(e, bound));
      refusal.initCause(e);
      throw refusal;
    }
  }

  private static String causeOf(Throwable thrown, List<Service<?>> bound) {
    if (thrown instanceof ConfigurationException) {
      return "it needs a constructor marked @Inject that takes only some of "
          + bound.stream()
              .map(service -> service.type.getSimpleName())
              .collect(Collectors.joining(", "));
    }
    return String.valueOf(thrown.getCause() == null ? thrown : thrown.getCause());
  }
}
