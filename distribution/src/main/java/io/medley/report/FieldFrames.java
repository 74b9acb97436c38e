package io.medley.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** One field's maps and stations over time, as far as a page can hold them. */
final class FieldFrames {
  private static final List<String> FIGURES = List.of("mean", "sd", "increment");
  private static final int MAX_POINTS = 160_000;
  private static final int MAX_STATIONS = 24_000;
  private static final int MAX_STATIONS_ON_A_MAP = 2000;

  private final Map<String, String> description;
  private final Map<String, Frame> frames = new LinkedHashMap<>();

  /** The level, row, column, x and y of each point. */
  private final List<double[]> points = new ArrayList<>();

  private int stride = 1;
  private int times;
  private String latest = "";

  private static final class Frame {
    final List<double[]> figures = new ArrayList<>();
    final List<double[]> stations = new ArrayList<>();
    int offered;
    int stride = 1;
  }

  private FieldFrames(Map<String, String> description) {
    this.description = description;
  }

  /** Writes the fields of the first repeat of the first group. */
  static void write(Path folder, StoredSummary summary, PageJson data) throws IOException {
    Map<String, FieldFrames> fields = new LinkedHashMap<>();
    summary
        .records("maps")
        .forEach(map -> fields.put(map.getOrDefault("field", ""), new FieldFrames(map)));
    if (fields.isEmpty()) {
      return;
    }
    read(
        folder.resolve("field-maps.csv"),
        fields,
        (field, row) -> field.addPoint(row, MAX_POINTS / fields.size()));
    NavigableMap<Double, String> analyses = analysisTimes(folder);
    read(
        folder.resolve("stations.csv"),
        fields,
        (field, row) -> {
          // A reading within a window is drawn with the analysis at its end.
          Map.Entry<Double, String> used = analyses.ceilingEntry(timeOf(row));
          String time = used == null ? row.text(row.required("time")) : used.getValue();
          field.addStation(row, time, MAX_STATIONS / fields.size());
        });
    data.writeArrayFieldStart("fields");
    for (FieldFrames field : fields.values()) {
      if (!field.frames.isEmpty()) {
        field.write(data);
      }
    }
    data.writeEndArray();
  }

  /** Returns the label of each time at which a run has used readings. */
  private static NavigableMap<Double, String> analysisTimes(Path folder) {
    NavigableMap<Double, String> times = new TreeMap<>();
    try (CsvCursor row = new CsvCursor(folder.resolve("diagnostics.csv"))) {
      while (row.next()) {
        times.put(timeOf(row), row.text(row.required("time")));
      }
    }
    return times;
  }

  private static double timeOf(CsvCursor row) {
    return row.number(row.column("unix_time") < 0 ? row.required("time") : row.column("unix_time"));
  }

  private static void read(
      Path file, Map<String, FieldFrames> fields, BiConsumer<FieldFrames, CsvCursor> use) {
    try (CsvCursor row = new CsvCursor(file)) {
      Set<List<String>> repeats = new HashSet<>();
      while (row.next()) {
        repeats.add(List.of(row.text(row.column("group")), row.text(row.required("repeat"))));
        if (repeats.size() > 1) {
          return;
        }
        FieldFrames field = fields.get(row.text(row.required("field")));
        if (field != null) {
          use.accept(field, row);
        }
      }
    }
  }

  private static double[] numbers(CsvCursor row, List<String> columns) {
    return columns.stream().mapToDouble(name -> row.number(row.column(name))).toArray();
  }

  private void addPoint(CsvCursor row, int max) {
    String time = row.text(row.required("time"));
    if (!time.equals(latest)) {
      latest = time;
      // A run that was continued many times has more than one that was planned whole.
      if (frames.size() > 1
          && (frames.size() + 1L) * points.size() > max
          && times % (2 * stride) == 0) {
        frames.keySet().retainAll(everySecond(List.copyOf(frames.keySet())));
        stride *= 2;
      }
      if (times++ % stride == 0) {
        frames.put(time, new Frame());
      }
    }
    if (times == 1) {
      points.add(numbers(row, List.of("level", "row", "column", "x", "y")));
    }
    Optional.ofNullable(frames.get(time))
        .ifPresent(frame -> frame.figures.add(numbers(row, FIGURES)));
  }

  private void addStation(CsvCursor row, String time, int max) {
    Frame frame = frames.get(time);
    if (frame != null && frame.offered++ % frame.stride == 0) {
      String x = description.getOrDefault("x_column", "");
      String y = description.getOrDefault("y_column", "");
      frame.stations.add(numbers(row, List.of(x, y, "level", "value", "predicted", "fit")));
      if (frame.stations.size()
          > Math.min(MAX_STATIONS_ON_A_MAP, Math.max(1, max / frames.size()))) {
        List<double[]> kept = everySecond(frame.stations);
        frame.stations.clear();
        frame.stations.addAll(kept);
        frame.stride *= 2;
      }
    }
  }

  private static <T> List<T> everySecond(List<T> all) {
    return IntStream.iterate(0, k -> k < all.size(), k -> k + 2).mapToObj(all::get).toList();
  }

  private void write(PageJson data) throws IOException {
    data.writeStartObject();
    data.writeFieldName("about");
    data.writeTexts(description);
    double[] last = points.get(points.size() - 1);
    int plane = (int) Math.min(points.size(), Math.max(1, (last[1] + 1) * (last[2] + 1)));
    data.writeNumberField("columns", (int) last[2] + 1);
    double[] levels =
        IntStream.range(0, points.size() / plane)
            .mapToDouble(k -> points.get(k * plane)[0])
            .toArray();
    data.doubles("levels", levels, levels.length);
    data.doubles("x", points.stream().limit(plane).mapToDouble(point -> point[3]).toArray(), plane);
    data.doubles("y", points.stream().limit(plane).mapToDouble(point -> point[4]).toArray(), plane);
    data.writeArrayFieldStart("frames");
    for (Map.Entry<String, Frame> frame : frames.entrySet()) {
      data.writeStartObject();
      data.text("time", frame.getKey());
      writeColumns(FIGURES, frame.getValue().figures, data);
      data.writeNumberField("stationCount", frame.getValue().offered);
      data.writeObjectFieldStart("stations");
      writeColumns(
          List.of("x", "y", "level", "value", "predicted", "fit"), frame.getValue().stations, data);
      data.writeEndObject();
      data.writeEndObject();
    }
    data.writeEndArray();
    data.writeEndObject();
  }

  private static void writeColumns(List<String> names, List<double[]> rows, PageJson data)
      throws IOException {
    for (int column = 0; column < names.size(); column++) {
      float[] values = new float[rows.size()];
      for (int k = 0; k < values.length; k++) {
        values[k] = (float) rows.get(k)[column];
      }
      data.floats(names.get(column), values, values.length);
    }
  }
}
