package io.medley.config.plugin;

import io.medley.api.plugin.Plugin;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One plugin's jars, which are opened when an extension is wanted that they may hold. */
final class LazyPlugin implements OfferSource {
  private final PluginJars jars;
  private final List<PluginIndex.Entry> listed;
  private @Nullable PluginClassLoader loader;
  private @Nullable Loaded loaded;

  /** Takes what the index says that it offers. One that is not listed may offer anything. */
  LazyPlugin(PluginJars jars, List<PluginIndex.Entry> listed) {
    this.jars = jars;
    this.listed = listed;
  }

  @Override
  public List<Offer> offers(Predicate<PluginIndex.Entry> wanted) {
    for (PluginIndex.Entry entry : listed) {
      if (wanted.test(entry)) {
        return loaded().all();
      }
    }
    return listed.isEmpty() ? loaded().all() : List.of();
  }

  @Override
  public List<BrokenPlugin> broken() {
    return loaded().broken();
  }

  private synchronized Loaded loaded() {
    if (loaded == null) {
      loaded = load();
    }
    return loaded;
  }

  private Loaded load() {
    String origin = jars.location().toString();
    try {
      loader = jars.open();
      List<Offer> offers = new ArrayList<>();
      for (Plugin plugin : loader.plugins()) {
        offers.addAll(Offer.allOf(plugin, origin));
      }
      return new Loaded(offers, List.of());
    } catch (RuntimeException
        | LinkageError
        | ServiceConfigurationError
        | AssertionError
        | StackOverflowError e) {
      return new Loaded(List.of(), List.of(BrokenPlugin.of(origin, e)));
    }
  }

  synchronized void close() throws IOException {
    if (loader != null) {
      loader.close();
    }
  }
}
