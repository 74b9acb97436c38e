package io.medley.inference.window;

import io.medley.config.schema.Instances;
import io.medley.io.storage.Snapshot;
import java.util.Arrays;
import java.util.Map;

/** What a filter has learnt, for the next one, which is built for another augmented state. */
final class FilterMemory implements Snapshot.Saved {
  private static final String KEY = "window/memory";
  private static final String VARIABLES = "window/variables";

  private Snapshot saved = new Snapshot();
  private int variables;

  /** Takes over the memory of a filter and its parts, which have so many variables. */
  void take(Instances filter, int count) {
    saved = new Snapshot();
    filter.stateful().forEach((name, part) -> saved.putAll(KEY + "/" + name, part.save()));
    variables = count;
  }

  /** Hands it on. An array with an entry for each variable gets zeros for those that are new. */
  void give(Instances filter, int count) {
    filter
        .stateful()
        .forEach(
            (name, part) -> {
              Map<String, double[]> arrays = saved.getAll(KEY + "/" + name);
              if (!arrays.isEmpty()) {
                Map<String, double[]> fresh = part.save();
                arrays.replaceAll(
                    (key, values) ->
                        values.length == variables
                                && fresh.getOrDefault(key, new double[0]).length != variables
                            ? Arrays.copyOf(values, count)
                            : values);
                part.restore(arrays);
              }
            });
  }

  @Override
  public void save(Snapshot snapshot) {
    snapshot.putAll(KEY, saved.getAll(KEY));
    snapshot.put(VARIABLES, variables);
  }

  @Override
  public void restore(Snapshot snapshot) {
    saved.putAll(KEY, snapshot.getAll(KEY));
    variables = (int) snapshot.number(VARIABLES);
  }
}
