package io.medley.inference.window;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import io.medley.inference.offline.PredictedRow;
import io.medley.io.storage.Snapshot;
import io.medley.model.observation.Sensor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The places of the predictions in an augmented state. A sensor's k-th reading of each window has
 * the same one, so that what a filter remembers of a row goes on to mean the same.
 */
final class Slots implements Snapshot.Saved {
  private static final String KEY = "window/slots";

  /** Each slot's first row, by sensor. */
  private final Map<Integer, List<Integer>> bySensor = new TreeMap<>();

  private int rows;

  /** Returns the first row of each reading's predictions, and adds the slots that are missing. */
  int[] assign(List<PredictedRow> readings) {
    Map<Integer, Integer> used = new HashMap<>();
    int[] firstRows = new int[readings.size()];
    for (int k = 0; k < firstRows.length; k++) {
      Sensor sensor = readings.get(k).reading().sensor();
      List<Integer> own = bySensor.computeIfAbsent(sensor.index(), any -> new ArrayList<>());
      int count = used.merge(sensor.index(), 1, Integer::sum);
      if (own.size() < count) {
        own.add(rows);
        rows += sensor.size();
      }
      firstRows[k] = own.get(count - 1);
    }
    return firstRows;
  }

  int rows() {
    return rows;
  }

  @Override
  public void save(Snapshot snapshot) {
    snapshot.put(KEY, rows);
    bySensor.forEach((sensor, own) -> snapshot.put(KEY + "/" + sensor, Doubles.toArray(own)));
  }

  @Override
  public void restore(Snapshot snapshot) {
    rows = (int) snapshot.number(KEY);
    snapshot
        .getAll(KEY)
        .forEach(
            (sensor, own) ->
                bySensor.put(
                    Integer.valueOf(sensor),
                    new ArrayList<>(Ints.asList(Ints.toArray(Doubles.asList(own))))));
  }
}
