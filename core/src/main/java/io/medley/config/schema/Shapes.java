package io.medley.config.schema;

import com.google.common.collect.ImmutableMap;
import io.medley.api.model.Parameter;
import io.medley.api.plugin.ExtensionPoint;
import io.medley.api.plugin.ListOrMap;
import io.medley.config.error.BadInputException;
import io.medley.config.yaml.Node;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds the shape of a Java type. */
final class Shapes {
  private Shapes() {}

  static Shape of(Type type, Limits limits) {
    if (type instanceof ParameterizedType generic) {
      Type[] arguments = generic.getActualTypeArguments();
      Type inner = arguments[arguments.length - 1];
      if (generic.getRawType() == List.class) {
        return new ListShape(of(inner, limits));
      }
      if (generic.getRawType() == ListOrMap.class) {
        return new ListOrMapShape(of(inner, limits));
      }
      if (generic.getRawType() == Map.class && arguments[0] == String.class) {
        return new MapShape(of(inner, limits));
      }

      if (generic.getRawType() == Part.class && inner instanceof Class<?> built) {
        return new PartShape(built, limits);
      }
    }
    Optional<Shape> shape =
        type instanceof Class<?> plain ? ofClass(plain, limits) : Optional.empty();
    return shape.orElseThrow(
        () -> new IllegalArgumentException(type.getTypeName() + " cannot be a setting"));
  }

  private static Optional<Shape> ofClass(Class<?> type, Limits limits) {
    Shape shape = null;
    if (type == double.class || type == Double.class) {
      shape = new NumberShape(NumberShape.Kind.REAL, limits);
    } else if (type == int.class || type == Integer.class) {
      shape = new NumberShape(NumberShape.Kind.INT, limits);
    } else if (type == long.class || type == Long.class) {
      shape = new NumberShape(NumberShape.Kind.LONG, limits);
    } else if (type == boolean.class || type == Boolean.class) {
      shape = ChoiceShape.BOOLEAN;
    } else if (type.isEnum()) {
      shape = ChoiceShape.ofEnum(type);
    } else if (type == String.class && !limits.words().isEmpty()) {
      shape = new NumberOrTextShape(new NumberShape(NumberShape.Kind.REAL, limits));
    } else if (type == String.class || type == Path.class) {
      shape = new TextShape(type == Path.class);
    } else if (type == double[].class || type == double[][].class) {
      shape = new ArrayShape(type == double[][].class, limits);
    } else if (type == Parameter.class) {
      shape = new ParameterShape(new NumberShape(NumberShape.Kind.REAL, limits));
    } else if (type == FilePattern.class) {
      shape = new FilePatternShape();
    } else if (type == Node.class) {
      shape = new AnyShape();
    } else if (type.isRecord()) {
      shape = GroupShape.of(type);
    } else if (type.isAnnotationPresent(ExtensionPoint.class)) {
      shape = new ExtensionShape(type);
    }
    return Optional.ofNullable(shape);
  }

  /** Builds a node, or throws without a fault if the checker has reported one for it. */
  static Object build(Shape shape, Node checked, Builder builder) {
    if (checked instanceof Node.Broken && !(shape instanceof PartShape)) {
      throw new BadInputException(List.of());
    }
    return shape.build(checked, builder);
  }

  static Map<String, ?> either(Map<String, ?> first, Map<String, ?> second) {
    return Map.of("anyOf", List.of(first, second));
  }

  static Map<String, ?> described(String doc, Map<String, ?> schema) {
    return ImmutableMap.<String, Object>builder()
        .put("description", doc)
        .putAll(schema)
        .buildOrThrow();
  }

  /** A subtree that is checked later, as part of each case of a sweep. */
  private record AnyShape() implements Shape {
    @Override
    public Node check(Node given, Checker checker) {
      return given;
    }

    @Override
    public Object build(Node checked, Builder builder) {
      return checked;
    }

    @Override
    public String summary() {
      return "any value";
    }

    @Override
    public Map<String, ?> schema() {
      return Map.of();
    }
  }

  private record PartShape(Class<?> type, Limits limits) implements Shape {
    /** Is found only when needed, since a pipeline has few of the parts that it may have. */
    private Shape inner() {
      return of(type, limits);
    }

    @Override
    public Node check(Node given, Checker checker) {
      return inner().check(given, checker);
    }

    @Override
    public Object build(Node checked, Builder builder) {
      return new Part<>(type, checked);
    }

    @Override
    public String summary() {
      return inner().summary();
    }

    @Override
    public Map<String, ?> schema() {
      return inner().schema();
    }

    @Override
    public Optional<GroupShape> group() {
      return inner().group();
    }

    @Override
    public boolean isExtension() {
      return inner().isExtension();
    }
  }
}
