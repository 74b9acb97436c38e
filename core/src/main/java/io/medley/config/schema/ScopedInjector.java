package io.medley.config.schema;

import com.google.common.base.Suppliers;
import com.google.common.collect.Sets;
import com.google.inject.Binder;
import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.Module;
import com.google.inject.Provider;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Serves as a nested injector with objects of its own. Guice takes longer to make an injector than
 * a short series takes to filter, so it makes one for each {@link Layer}, and this is a scope of
 * it.
 */
public final class ScopedInjector {
  private static final ThreadLocal<ScopedInjector> CURRENT = new ThreadLocal<>();

  private final Layer layer;
  private final Optional<ScopedInjector> parent;
  private final Map<Key<?>, Object> objects = new ConcurrentHashMap<>();
  private final Supplier<Injector> unshared = Suppliers.memoize(this::makeUnshared);

  /** The bindings of a module without state, and of the types that each scope is given. */
  public static final class Layer {
    private final Injector injector;
    private final List<Key<?>> given;
    private final Set<Key<?>> keys;

    private Layer(Injector parent, Module module, Class<?>... types) {
      given = Stream.of(types).<Key<?>>map(Key::get).toList();
      injector =
          parent.createChildInjector(
              module, binder -> given.forEach(key -> bind(binder, key, ScopedInjector::current)));
      // Every injector repeats the bindings of Guice's own types.
      keys =
          Set.copyOf(
              Sets.difference(injector.getBindings().keySet(), parent.getBindings().keySet()));
    }

    public static Layer root(Module module, Class<?>... given) {
      GuiceWarmUp.complete();
      Module scope =
          binder -> {
            binder.bindScope(OncePerScope.class, ScopedInjector::once);
            binder
                .bind(ScopedInjector.class)
                .toProvider((Provider<ScopedInjector>) ScopedInjector::current);
          };
      return new Layer(Guice.createInjector(scope), module, given);
    }

    public Layer child(Module module, Class<?>... types) {
      return new Layer(injector, module, types);
    }
  }

  /** Takes a root layer, and an object for each of its given types. */
  public ScopedInjector(Layer layer, Object... given) {
    this(layer, Optional.empty(), List.of(given));
  }

  private ScopedInjector(Layer layer, Optional<ScopedInjector> parent, List<Object> given) {
    this.layer = layer;
    this.parent = parent;
    for (int k = 0; k < given.size(); k++) {
      objects.put(layer.given.get(k), given.get(k));
    }
  }

  /** Takes a child of its own layer, and an object for each of that one's given types. */
  public ScopedInjector child(Layer child, Object... given) {
    return new ScopedInjector(child, Optional.of(this), List.of(given));
  }

  public ScopedInjector root() {
    return parent.map(ScopedInjector::root).orElse(this);
  }

  public <T> T getInstance(Class<T> type) {
    return getInstance(Key.get(type));
  }

  @SuppressWarnings("unchecked") // Each object is kept under its own key.
  public <T> T getInstance(Key<T> key) {
    ScopedInjector owner = Objects.requireNonNull(ownerOf(key));
    Object known = owner.objects.get(key);
    return known != null ? (T) known : owner.within(owner.layer.injector.getProvider(key));
  }

  private @Nullable ScopedInjector ownerOf(Key<?> key) {
    if (layer.keys.contains(key)) {
      return this;
    }
    return parent.isPresent() ? parent.get().ownerOf(key) : null;
  }

  private <T> T within(Provider<T> provider) {
    ScopedInjector outer = CURRENT.get();
    CURRENT.set(this);
    try {
      return provider.get();
    } finally {
      CURRENT.set(outer);
    }
  }

  private static <T> Provider<T> once(Key<T> key, Provider<T> unscoped) {
    return () -> Objects.requireNonNull(current().ownerOf(key)).keep(key, unscoped);
  }

  private static ScopedInjector current() {
    return Objects.requireNonNull(CURRENT.get());
  }

  // Not computeIfAbsent, since making one object makes others.
  @SuppressWarnings("unchecked")
  private synchronized <T> T keep(Key<T> key, Provider<T> unscoped) {
    Object known = objects.get(key);
    if (known == null) {
      known = within(unscoped);
      objects.put(key, known);
    }
    return (T) known;
  }

  boolean binds(Key<?> key) {
    return ownerOf(key) != null;
  }

  Set<Key<?>> keys() {
    return Stream.concat(layer.keys.stream(), parent.stream().flatMap(up -> up.keys().stream()))
        .collect(Collectors.toSet());
  }

  /** Returns an injector of this scope alone, in which a plugin's own classes may be singletons. */
  Injector unshared() {
    return unshared.get();
  }

  private Injector makeUnshared() {
    Module own = binder -> layer.keys.forEach(key -> bind(binder, key, () -> this));
    return parent
        .map(up -> up.unshared().createChildInjector(own))
        .orElseGet(() -> Guice.createInjector(own));
  }

  private static <T> void bind(Binder binder, Key<T> key, Supplier<ScopedInjector> scope) {
    binder.bind(key).toProvider((Provider<T>) () -> scope.get().getInstance(key));
  }
}
