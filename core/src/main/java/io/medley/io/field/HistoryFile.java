package io.medley.io.field;

import io.medley.api.model.Field;
import io.medley.config.error.BadInputException;
import io.medley.io.storage.Decimals;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The states that one run of a program has left along the dimension {@code time}. */
public final class HistoryFile implements AutoCloseable {
  private static final String TIME = "time";

  /** The share of the gap between two records by which a file may have rounded their times. */
  private static final double ROUNDING = 0.01;

  private final MemberFiles members;
  private final Path path;
  private final double[] times;

  /** Only the fields that are read need be in the file. */
  private final Map<Field, OpenFields> fields = new HashMap<>();

  /** A record's share of a state between two records. */
  public record Share(int record, double weight) {}

  /** Reads the times, and refuses a file without any. */
  public HistoryFile(MemberFiles members, Path path) {
    this.members = members;
    this.path = path;
    if (!Files.exists(path)) {
      throw new BadInputException(path, "it is missing");
    }
    try (OpenFields file = open(TIME)) {
      Piece one = new Piece(file.fields().get(0), 0, 0, 1);
      times = IntStream.range(0, file.states()).mapToDouble(k -> file.read(one, k)[0]).toArray();
    }
    if (times.length == 0) {
      throw new BadInputException(path, "it has no record");
    }
    for (int k = 1; k < times.length; k++) {
      if (times[k] <= times[k - 1]) {
        throw new BadInputException(
            path,
            "its times must rise, but "
                + Decimals.format(times[k])
                + " follows "
                + Decimals.format(times[k - 1]));
      }
    }
  }

  private OpenFields open(String name) {
    return new OpenFields(members.format(), path, List.of(name), Optional.of(TIME), false);
  }

  /** Returns how to interpolate at a time, or refuses one beyond the records. */
  public List<Share> sharesAt(double time) {
    int last = times.length - 1;
    int found = Arrays.binarySearch(times, time);
    int next = found >= 0 ? found : -found - 1;
    if (found < 0 && next > 0 && next <= last) {
      double weight = (time - times[next - 1]) / (times[next] - times[next - 1]);
      return List.of(new Share(next - 1, 1 - weight), new Share(next, weight));
    }
    int nearest = Math.min(next, last);
    double margin = last == 0 ? Math.ulp((float) time) : ROUNDING * (times[last] - times[0]) / last;
    if (Math.abs(time - times[nearest]) > margin) {
      throw new BadInputException(
          path,
          String.format(
              "it is too short: its times run from %s to %s, and a reading is at the model time %s",
              Decimals.format(times[0]), Decimals.format(times[last]), Decimals.format(time)));
    }
    return List.of(new Share(nearest, 1));
  }

  /** Returns the variables of a piece in one record. */
  public double[] read(Piece piece, int record) {
    Field field = piece.field();
    OpenFields file = fields.get(field);
    if (file == null) {
      file = open(field.name());
      fields.put(field, file);
      // A history may leave out the coordinates.
      Field bare = new Field(field.name(), field.dimensions(), List.of(), field.attributes());
      if (GridChecks.difference(file.fields().get(0), bare).isPresent()) {
        file.requireGrids(List.of(field), members.members().get(0).file());
      }
    }
    return file.read(new Piece(field, 0, piece.from(), piece.to()), record);
  }

  @Override
  public void close() {
    fields.values().forEach(OpenFields::close);
  }
}
