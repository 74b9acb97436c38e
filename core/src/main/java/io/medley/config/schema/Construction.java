package io.medley.config.schema;

import com.google.inject.Binder;
import com.google.inject.Guice;
import com.google.inject.Key;
import com.google.inject.Module;
import com.google.inject.Provider;
import com.google.inject.ProvisionException;
import com.google.inject.Scopes;
import com.google.inject.spi.Dependency;
import com.google.inject.spi.InjectionPoint;
import java.lang.reflect.Constructor;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Constructs one extension, by Guice's rules.
 *
 * @param given what belongs to this instance alone
 * @param parent what is bound for all
 */
record Construction(Map<Class<?>, Object> given, Optional<ScopedInjector> parent) {
  private static final ClassValue<Recipe> RECIPES =
      new ClassValue<>() {
        @Override
        protected Recipe computeValue(Class<?> type) {
          InjectionPoint point = InjectionPoint.forConstructorOf(type);
          Constructor<?> constructor = (Constructor<?>) point.getMember();
          constructor.setAccessible(true);
          return new Recipe(
              constructor,
              point.getDependencies().stream().<Key<?>>map(Dependency::getKey).toList(),
              InjectionPoint.forInstanceMethodsAndFields(type).isEmpty());
        }
      };

  /**
   * How a class is made.
   *
   * @param isComplete whether no field or method wants anything injected afterwards
   */
  private record Recipe(Constructor<?> constructor, List<Key<?>> needs, boolean isComplete) {}

  /** Returns a new instance, or throws as an injector does. */
  Object of(Class<?> type) {
    GuiceWarmUp.complete();
    Recipe recipe = RECIPES.get(type);
    if (!recipe.isComplete || !recipe.needs.stream().allMatch(this::isBound)) {
      return byInjector(type);
    }
    // An injector costs a third of a millisecond, and a fit may build its model for each draw.
    try {
      return recipe.constructor.newInstance(recipe.needs.stream().map(this::get).toArray());
    } catch (ReflectiveOperationException e) {
      throw new ProvisionException(
          "cannot construct " + type.getName(), Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  /** Serves an extension that needs more, such as a helper class of the plugin's own. */
  private Object byInjector(Class<?> type) {
    Module own =
        binder -> {
          given.keySet().forEach(key -> bind(binder, Key.get(key)));
          binder.bind(type).in(Scopes.NO_SCOPE);
        };
    return parent
        .map(injector -> injector.unshared().createChildInjector(own))
        .orElseGet(() -> Guice.createInjector(own))
        .getInstance(type);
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
  private <T> void bind(Binder binder, Key<T> key) {
    // Not toInstance, which would search the object for members to inject.
    binder.bind(key).toProvider((Provider<T>) () -> (T) get(key));
  }
}
