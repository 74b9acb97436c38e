package io.medley.config.plugin;

import io.medley.api.filter.Filter;
import io.medley.api.filter.Scheme;
import io.medley.api.plugin.Extension;
import io.medley.api.plugin.ExtensionPoint;
import io.medley.api.plugin.Plugin;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * An extension that a pipeline can name.
 *
 * @param origin the jar or folder that it came from
 * @param instance the one object to use, where a program supplied its own
 */
public record Offer(Extension extension, Class<?> point, String origin, Optional<Object> instance) {
  static List<Offer> allOf(Plugin plugin, String origin) {
    return plugin.extensions().stream().map(extension -> of(extension, origin)).toList();
  }

  /** Finds the extension point from the class. */
  static Offer of(Extension extension, String origin) {
    Set<Class<?>> points = new LinkedHashSet<>();
    collectPoints(extension.type(), points);
    // A filter may bring its own scheme, which serves wherever one is wanted.
    if (points.contains(Filter.class)) {
      points.remove(Scheme.class);
    }
    if (points.size() != 1) {
      throw new IllegalArgumentException(
          extension.type().getName()
              + " must implement exactly one extension point, such as Model or Filter");
    }
    return new Offer(extension, points.iterator().next(), origin, Optional.empty());
  }

  private static void collectPoints(Class<?> type, Set<Class<?>> points) {
    if (type.isInterface() && type.isAnnotationPresent(ExtensionPoint.class)) {
      points.add(type);
    }
    for (Class<?> implemented : type.getInterfaces()) {
      collectPoints(implemented, points);
    }
    if (type.getSuperclass() != null) {
      collectPoints(type.getSuperclass(), points);
    }
  }

  /** Returns what users call an extension point, such as "filter". */
  public static String kindOf(Class<?> point) {
    return point.getAnnotation(ExtensionPoint.class).value();
  }

  /**
   * Tells whether it can stand where an extension point is wanted. Any filter serves as a scheme.
   */
  public boolean serves(Class<?> wanted) {
    return point == wanted || (wanted == Scheme.class && point == Filter.class);
  }

  /** Tells whether a pipeline could not tell this offer from another. */
  public boolean clashesWith(Offer other) {
    return (serves(other.point) || other.serves(point)) && name().equals(other.name());
  }

  boolean isBundled() {
    return extension.type().getName().startsWith("io.medley.");
  }

  Offer named(String name) {
    return new Offer(
        new Extension(
            name, extension.doc(), extension.settings(), extension.type(), extension.example()),
        point,
        origin,
        instance);
  }

  public String kind() {
    return kindOf(point);
  }

  public String name() {
    return extension.name();
  }
}
