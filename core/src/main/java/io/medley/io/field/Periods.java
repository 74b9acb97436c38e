package io.medley.io.field;

import io.medley.api.model.Coordinate;
import io.medley.api.model.Field;
import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.Suggestions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Makes axes wrap around. Files do not say which do, so the pipeline names them. */
final class Periods {
  /** Halo points may repeat a part of the domain, but not half of it. */
  private static final double MAX_TURNS = 1.5;

  /** The cell across the seam may be so many times as wide as the widest other. */
  private static final double MAX_SEAM_WIDTH = 2;

  private Periods() {}

  /** Returns the fields with the periods of the named coordinates, and of their staggered twins. */
  static List<Field> apply(List<Field> fields, Map<String, Double> periods) {
    List<Field> result = fields;
    for (String name : periods.keySet()) {
      Field owner =
          fields.stream()
              .filter(field -> axesOf(field).contains(name))
              .findFirst()
              .orElseThrow(() -> unknown(name, fields));
      double period = periods.getOrDefault(name, Double.NaN);
      result =
          result.stream()
              .map(
                  field ->
                      twin(name, axesOf(owner), axesOf(field))
                          .map(axis -> wrapped(field, axis, period, name))
                          .orElse(field))
              .toList();
    }
    return result;
  }

  private static List<String> axesOf(Field field) {
    return field.horizontal().stream()
        .filter(each -> each.role() == Coordinate.Role.PLAIN)
        .map(Coordinate::name)
        .toList();
  }

  private static SettingException unknown(String name, List<Field> fields) {
    List<String> known = fields.stream().flatMap(each -> axesOf(each).stream()).distinct().toList();
    return new SettingException(
        "periods." + name,
        known.isEmpty()
            ? "the fields have no straight axis; longitudes wrap by themselves"
            : "is no horizontal coordinate of the fields, which have: " + Suggestions.list(known));
  }

  /** Finds an axis among another field's: under its name, or else in the same place. */
  private static Optional<String> twin(String name, List<String> own, List<String> others) {
    int place = others.size() - own.size() + own.indexOf(name);
    return others.contains(name)
        ? Optional.of(name)
        : others.size() < own.size()
            ? Optional.empty()
            : Optional.of(others.get(place)).filter(other -> !own.contains(other));
  }

  private static Field wrapped(Field field, String axis, double period, String key) {
    return field.withCoordinates(
        field.coordinates().stream()
            .map(each -> each.name().equals(axis) ? wrapped(each, period, key) : each)
            .toList());
  }

  private static Coordinate wrapped(Coordinate axis, double period, String key) {
    if (Double.isFinite(axis.period()) && axis.period() != period) {
      throw new SettingException(
          "periods." + key, axis.name() + " lies along an axis that has another period");
    }
    double[] sorted = Arrays.stream(axis.values()).filter(Double::isFinite).sorted().toArray();
    double span = sorted[sorted.length - 1] - sorted[0];
    double widest =
        IntStream.range(1, sorted.length)
            .mapToDouble(k -> sorted[k] - sorted[k - 1])
            .max()
            .orElse(0);
    if (span > 0 && (span > MAX_TURNS * period || period - span > MAX_SEAM_WIDTH * widest)) {
      throw new SettingException(
          "periods." + key,
          String.format(
              "does not fit %s, which runs from %.6g to %.6g. Give the domain's length in that unit",
              axis.name(), sorted[0], sorted[sorted.length - 1]));
    }
    return new Coordinate(
        axis.name(), axis.role(), axis.dimensions(), axis.values(), period, axis.attributes());
  }
}
