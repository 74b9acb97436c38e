package io.medley.config.schema;

import com.google.common.base.Suppliers;
import com.google.inject.Binder;
import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.Module;
import com.google.inject.Provider;
import com.google.inject.Scopes;
import com.google.inject.spi.Dependency;
import com.google.inject.spi.InjectionPoint;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Has Guice construct one extension.
 *
 * @param given what belongs to this instance alone
 * @param parent what is bound for all
 */
record Construction(Map<Class<?>, Object> given, Optional<ScopedInjector> parent) {
  private static final ThreadLocal<Construction> CURRENT = new ThreadLocal<>();

  /**
   * An injector for each class, which takes the arguments from the current construction. A new one
   * costs a third of a millisecond, and a fit may build its model anew for each draw.
   */
  private static final ClassValue<Recipe> RECIPES =
      new ClassValue<>() {
        @Override
        protected Recipe computeValue(Class<?> type) {
          List<Key<?>> needs =
              Stream.concat(
                      Stream.of(InjectionPoint.forConstructorOf(type)),
                      InjectionPoint.forInstanceMethodsAndFields(type).stream())
                  .flatMap(point -> point.getDependencies().stream())
                  .<Key<?>>map(Dependency::getKey)
                  .distinct()
                  .toList();
          Module module = binder -> needs.forEach(key -> bind(binder, key, CURRENT::get));
          return new Recipe(
              needs, Suppliers.memoize(() -> Guice.createInjector(module, making(type))));
        }
      };

  private record Recipe(List<Key<?>> needs, Supplier<Injector> injector) {}

  /** Returns a new instance, or throws as an injector does. */
  Object of(Class<?> type) {
    GuiceWarmUp.complete();
    Recipe recipe = RECIPES.get(type);
    if (!recipe.needs.stream().allMatch(this::isBound)) {
      // Such as a helper class of the plugin's own, which Guice must build too.
      Module own = binder -> given.keySet().forEach(key -> bind(binder, Key.get(key), () -> this));
      return parent
          .map(injector -> injector.unshared().createChildInjector(own, making(type)))
          .orElseGet(() -> Guice.createInjector(own, making(type)))
          .getInstance(type);
    }
    Construction outer = CURRENT.get();
    CURRENT.set(this);
    try {
      return recipe.injector.get().getInstance(type);
    } finally {
      CURRENT.set(outer);
    }
  }

  private static Module making(Class<?> type) {
    return binder -> binder.bind(type).in(Scopes.NO_SCOPE);
  }

  /** Tells whether it can do without an injector of its own, which a provider or a logger needs. */
  private boolean isBound(Key<?> key) {
    return isGiven(key) || parent.filter(injector -> injector.binds(key)).isPresent();
  }

  private boolean isGiven(Key<?> key) {
    return key.getAnnotationType() == null && given.containsKey(key.getTypeLiteral().getRawType());
  }

  private Object get(Key<?> key) {
    return isGiven(key)
        ? Objects.requireNonNull(given.get(key.getTypeLiteral().getRawType()))
        : parent.orElseThrow().getInstance(key);
  }

  @SuppressWarnings("unchecked") // The key's own type was looked up.
  private static <T> void bind(Binder binder, Key<T> key, Supplier<Construction> source) {
    // Not toInstance, which would search the object for members to inject.
    binder.bind(key).toProvider((Provider<T>) () -> (T) source.get().get(key));
  }
}
