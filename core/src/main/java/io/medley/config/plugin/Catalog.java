package io.medley.config.plugin;

import io.medley.api.filter.Filter;
import io.medley.api.filter.Scheme;
import io.medley.api.plugin.Plugin;
import io.medley.api.plugin.Suggestions;
import io.medley.python.Caller;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Every extension on offer, and every plugin that failed to load. Closing it releases the jars. */
public final class Catalog implements AutoCloseable {
  /** What stands before the name of a bundled extension, if a user's plugin has taken that. */
  public static final String YIELDED = "medley-";

  private final List<OfferSource> sources = new ArrayList<>();
  private final List<LazyPlugin> owned = new ArrayList<>();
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
      catalog.sources.add(new OfferSource.Loaded(Offer.allOf(plugin, "built in"), List.of()));
    }
    PluginIndex index = new PluginIndex(locations);
    for (PluginJars jars : PluginJars.find(locations)) {
      catalog.add(new LazyPlugin(jars, index.of(jars)));
    }
    return catalog;
  }

  /** Returns the name under which one of Medley's own extensions is on offer. */
  public String bundledName(String name) {
    // No bundled jar need be opened, unless one that the index does not list has the name.
    return load(entry -> false).stream().anyMatch(offer -> offer.name().equals(name))
            && load(entry -> entry.name().equals(name)).stream()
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
    PluginJars.at(location, folders).forEach(jars -> catalog.add(new LazyPlugin(jars, List.of())));
    return catalog;
  }

  private void add(LazyPlugin plugin) {
    sources.add(plugin);
    owned.add(plugin);
  }

  /** Returns the offers of every plugin that may have a wanted one. */
  private List<Offer> load(Predicate<PluginIndex.Entry> wanted) {
    List<Offer> offers = new ArrayList<>();
    for (OfferSource source : sources) {
      offers.addAll(source.offers(wanted));
    }
    List<Offer> foreign = offers.stream().filter(offer -> !offer.isBundled()).toList();
    // A release may bundle a name that a user's plugin already has, and the plugin keeps it.
    offers.replaceAll(
        offer ->
            offer.isBundled() && foreign.stream().anyMatch(offer::clashesWith)
                ? offer.named(YIELDED + offer.name())
                : offer);
    return offers;
  }

  /** Returns a view with one more offer. The jars stay this catalog's to close. */
  public Catalog with(Offer offer) {
    Catalog wider = new Catalog(caller);
    wider.sources.addAll(sources);
    wider.sources.add(new OfferSource.Loaded(List.of(offer), List.of()));
    return wider;
  }

  /** Returns a view with another catalog's offers, in place of any with their kind and name. */
  public Catalog preferring(Catalog other) {
    List<Offer> preferred = other.offers();
    List<Offer> both = new ArrayList<>(offers());
    both.removeIf(offer -> preferred.stream().anyMatch(offer::clashesWith));
    both.addAll(preferred);
    Catalog view = new Catalog(caller);
    view.sources.add(new OfferSource.Loaded(both, broken()));
    return view;
  }

  /** Moves every offer whose inspection throws to the broken plugins. */
  public void screen(Consumer<Offer> inspection) {
    List<Offer> sound = new ArrayList<>();
    List<BrokenPlugin> broken = new ArrayList<>(broken());
    for (Offer offer : offers()) {
      try {
        inspection.accept(offer);
        sound.add(offer);
      } catch (RuntimeException | LinkageError e) {
        broken.add(BrokenPlugin.of(offer.origin(), e));
      }
    }
    sources.clear();
    sources.add(new OfferSource.Loaded(sound, broken));
    found.clear();
  }

  public List<Offer> offers() {
    return List.copyOf(load(any -> true));
  }

  public List<Offer> offers(Class<?> point) {
    return load(entry -> entry.serves(point)).stream()
        .filter(offer -> offer.serves(point))
        .toList();
  }

  public Caller caller() {
    return caller;
  }

  public List<BrokenPlugin> broken() {
    return sources.stream().flatMap(source -> source.broken().stream()).toList();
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
    List<Offer> named = named(load(entry -> entry.name().equals(name)), point, name);
    if (named.isEmpty()) {
      // The index knows neither a yielded name nor a jar that was put in a bundled one's place.
      named = named(offers(), point, name);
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
    broken()
        .forEach(
            plugin ->
                message.append("\n  It may be in a plugin that failed to load: ").append(plugin));
    throw new IllegalArgumentException(message.toString());
  }

  private static List<Offer> named(List<Offer> offers, Class<?> point, String name) {
    return offers.stream().filter(each -> each.serves(point) && each.name().equals(name)).toList();
  }

  @Override
  public void close() {
    try {
      for (LazyPlugin plugin : owned) {
        plugin.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
