package io.medley.plugins.netcdf;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds the variables that describe a grid: its projection, or a mesh's topology. */
final class GridVariables {
  /** The attributes whose words are the names of such variables. */
  private static final String REFERENCES = "grid_mapping|mesh|\\w+_(coordinates|connectivity)";

  private GridVariables() {}

  /** Returns those that some attributes name, and those that they name in turn. */
  static List<NetcdfVariable> namedBy(List<Map<String, String>> attributes, NetcdfFile file) {
    Set<NetcdfVariable> found = new LinkedHashSet<>();
    attributes.forEach(own -> collect(own, file, found));
    return List.copyOf(found);
  }

  private static void collect(Map<String, String> texts, NetcdfFile file, Set<NetcdfVariable> all) {
    for (String key :
        texts.keySet().stream().filter(k -> k.matches(REFERENCES)).sorted().toList()) {
      for (NetcdfVariable each : file.named(texts.getOrDefault(key, ""))) {
        if (all.add(each)) {
          collect(each.texts(), file, all);
        }
      }
    }
  }
}
