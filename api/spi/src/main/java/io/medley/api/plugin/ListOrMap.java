package io.medley.api.plugin;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A setting that is written as one value, as a list, or as values by name.
 *
 * @param <T> the type of each value
 * @param values at least one, in the order written
 * @param names the name of each value; empty unless they were given by name
 */
public record ListOrMap<T>(List<T> values, List<String> names) {
  /** Returns values that have no names. */
  public static <T> ListOrMap<T> of(List<T> values) {
    return new ListOrMap<>(values, List.of());
  }

  /**
   * Returns a value for each of some variables. A single value without a name serves them all.
   *
   * @param key this setting's path, for messages
   * @param omitted the value of a variable that is not named, if that is allowed
   * @throws SettingException if the values do not fit the variables
   */
  public List<T> forEach(String key, List<String> variables, Optional<T> omitted) {
    if (names.isEmpty()) {
      if (values.size() != 1 && values.size() != variables.size()) {
        throw new SettingException(
            key,
            "has "
                + values.size()
                + " numbers, but the model has "
                + variables.size()
                + " variables");
      }
      return values.size() == 1 ? Collections.nCopies(variables.size(), values.get(0)) : values;
    }
    Map<String, T> left = new HashMap<>();
    for (int k = 0; k < names.size(); k++) {
      left.put(names.get(k), values.get(k));
    }
    List<T> all = new ArrayList<>();
    List<String> missing = new ArrayList<>();
    for (String variable : variables) {
      Optional.ofNullable(left.remove(variable))
          .or(() -> omitted)
          .ifPresentOrElse(all::add, () -> missing.add(variable));
    }
    for (String name : names) {
      if (left.containsKey(name)) {
        String hint = Suggestions.nearest(name, variables);
        throw new SettingException(
            key + "." + name,
            "unknown variable \""
                + name
                + "\"."
                + hint
                + " The model has: "
                + Suggestions.list(variables)
                + (name.equals("mean") ? ". A prior is written {estimate: {mean: 1, sd: 1}}" : ""));
      }
    }
    if (!missing.isEmpty()) {
      throw new SettingException(key, "has no value for " + Suggestions.list(missing));
    }
    return all;
  }
}
