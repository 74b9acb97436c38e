package io.medley.config.plugin;

import io.medley.api.filter.Filter;
import io.medley.api.filter.Scheme;
import io.medley.api.plugin.Plugin;
import io.medley.api.plugin.Suggestions;
import io.medley.python.Caller;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Every extension on offer, and every plugin that failed to load. Closing it releases the jars. */
public final class Catalog implements AutoCloseable {
  /** What stands before the name of a bundled extension, if a user's plugin has taken that. */
  public static final String YIELDED = "medley-";

  private final List<Offer> offers = new ArrayList<>();
  private final List<BrokenPlugin> broken = new ArrayList<>();
  private final List<URLClassLoader> loaders = new ArrayList<>();
  private final Caller caller;

  /** A fit builds its priors and errors anew for each draw. */
  private final Map<Class<?>, Map<String, Offer>> found = new ConcurrentHashMap<>();

  private Catalog(Caller caller) {
    this.caller = caller;
  }

  /** Loads plugins for a process that Python did not start. */
  public static Catalog load(List<Plugin> builtIn, List<Path> locations) {
    return load(builtIn, locations, Caller.NONE);
  }

  /**
   * Loads plugins.
   *
   * @param builtIn those that are on the class path already
   * @param locations plugin folders, or single jars
   * @param caller what their extensions may call back
   */
  public static Catalog load(List<Plugin> builtIn, List<Path> locations, Caller caller) {
    Catalog catalog = new Catalog(caller);
    for (Plugin plugin : builtIn) {
      catalog.offers.addAll(offersOf(plugin, "built in"));
    }
    for (PluginJars jars : PluginJars.find(locations)) {
      catalog.add(jars);
    }
    List<Offer> foreign = catalog.offers.stream().filter(offer -> !offer.isBundled()).toList();
    // A release may bundle a name that a user's plugin already has, and the plugin keeps it.
    catalog.offers.replaceAll(
        offer ->
            offer.isBundled() && foreign.stream().anyMatch(offer::clashesWith)
                ? offer.named(YIELDED + offer.name())
                : offer);
    return catalog;
  }

  /** Returns the name under which one of Medley's own extensions is on offer. */
  public String bundledName(String name) {
    return offers.stream()
            .anyMatch(offer -> offer.isBundled() && offer.name().equals(YIELDED + name))
        ? YIELDED + name
        : name;
  }

  /**
   * Loads the plugin at one path: a jar, a plugin with its libraries, or a plugin folder.
   *
   * @param folders the plugin folders, in which the jar may lie with its libraries
   */
  public static Catalog loadOnly(Path location, List<Path> folders) {
    Catalog catalog = new Catalog(Caller.NONE);
    PluginJars.at(location, folders).forEach(catalog::add);
    return catalog;
  }

  private void add(PluginJars jars) {
    String origin = jars.location().toString();
    try {
      PluginClassLoader loader = jars.open();
      loaders.add(loader);
      List<Offer> offered = new ArrayList<>();
      for (Plugin plugin : loader.plugins()) {
        offered.addAll(offersOf(plugin, origin));
      }
      offers.addAll(offered);
    } catch (RuntimeException
        | LinkageError
        | ServiceConfigurationError
        | AssertionError
        | StackOverflowError e) {
      broken.add(BrokenPlugin.of(origin, e));
    }
  }

  private static List<Offer> offersOf(Plugin plugin, String origin) {
    return plugin.extensions().stream().map(extension -> Offer.of(extension, origin)).toList();
  }

  /** Returns a view with one more offer. The jars stay this catalog's to close. */
  public Catalog with(Offer offer) {
    Catalog wider = new Catalog(caller);
    wider.offers.addAll(offers);
    wider.offers.add(offer);
    wider.broken.addAll(broken);
    return wider;
  }

  /** Returns a view with another catalog's offers, in place of any with their kind and name. */
  public Catalog preferring(Catalog other) {
    Catalog both = new Catalog(caller);
    both.offers.addAll(offers);
    both.offers.removeIf(offer -> other.offers.stream().anyMatch(offer::clashesWith));
    both.offers.addAll(other.offers);
    both.broken.addAll(broken);
    return both;
  }

  /** Moves every offer whose inspection throws to the broken plugins. */
  public void screen(Consumer<Offer> inspection) {
    for (Offer offer : List.copyOf(offers)) {
      try {
        inspection.accept(offer);
      } catch (RuntimeException | LinkageError e) {
        offers.remove(offer);
        found.clear();
        broken.add(BrokenPlugin.of(offer.origin(), e));
      }
    }
  }

  public List<Offer> offers() {
    return List.copyOf(offers);
  }

  public List<Offer> offers(Class<?> point) {
    return offers.stream().filter(offer -> offer.serves(point)).toList();
  }

  public Caller caller() {
    return caller;
  }

  public List<BrokenPlugin> broken() {
    return List.copyOf(broken);
  }

  /**
   * Returns the one extension of a kind and name.
   *
   * @throws IllegalArgumentException with a message for the user if there is none, or several
   */
  public Offer find(Class<?> point, String name) {
    return found
        .computeIfAbsent(point, any -> new ConcurrentHashMap<>())
        .computeIfAbsent(name, any -> search(point, name));
  }

  private Offer search(Class<?> point, String name) {
    List<Offer> named = new ArrayList<>();
    for (Offer offer : offers) {
      if (offer.serves(point) && offer.name().equals(name)) {
        named.add(offer);
      }
    }
    if (named.size() == 1) {
      return named.get(0);
    }
    String what = Offer.kindOf(point == Scheme.class ? Filter.class : point) + " \"" + name + "\"";
    if (named.size() > 1) {
      List<String> origins = named.stream().map(Offer::origin).toList();
      throw new IllegalArgumentException(
          "the " + what + " is offered by both " + String.join(" and ", origins) + "; remove one");
    }
    List<String> names = offers(point).stream().map(Offer::name).distinct().sorted().toList();
    StringBuilder message = new StringBuilder("unknown " + what + ".");
    message
        .append(Suggestions.nearest(name, names))
        .append(" Available: ")
        .append(Suggestions.list(names));
    broken.forEach(
        plugin -> message.append("\n  It may be in a plugin that failed to load: ").append(plugin));
    throw new IllegalArgumentException(message.toString());
  }

  @Override
  public void close() {
    try {
      for (URLClassLoader loader : loaders) {
        loader.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
