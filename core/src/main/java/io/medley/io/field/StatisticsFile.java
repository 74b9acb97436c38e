package io.medley.io.field;

import io.medley.api.model.Field;
import io.medley.api.result.Stamp;
import io.medley.api.table.Calendar;
import io.medley.io.storage.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** A file with each field's mean, deviation and increment, at one time or at many. */
public final class StatisticsFile implements AutoCloseable {
  public static final String ANALYSIS = "analysis.nc";

  private static final String TIME = "time";

  private final List<Field> written;
  private final int kinds;
  private final OpenFields file;

  /**
   * What a file holds beside means and deviations.
   *
   * @param times whether it has a record for each time
   * @param calendar that of the times, if they are dates
   */
  public record Content(boolean increments, boolean times, Optional<Calendar> calendar) {}

  /** Opens the file, or makes it anew if it is fresh or missing. */
  public StatisticsFile(MemberFiles members, Path path, Content content, boolean fresh) {
    kinds = content.increments ? 3 : 2;
    written = new ArrayList<>();
    for (Field field : members.fields()) {
      written.add(field);
      written.add(derived(field, "_sd", "standard deviation of "));
      if (content.increments) {
        written.add(derived(field, "_increment", "analysis minus forecast of "));
      }
    }
    if (content.times) {
      written.add(
          new Field(
              TIME,
              List.of(),
              List.of(),
              content.calendar.map(StatisticsFile::dates).orElse(Map.of("axis", "T"))));
    }
    Optional<String> along = Optional.of(TIME).filter(any -> content.times);
    if (fresh || !Files.exists(path)) {
      try {
        members.format().createFields(path, written, along, members.members().get(0).file());
      } catch (IOException e) {
        throw Disk.failure("write", path, e);
      }
    }
    file =
        new OpenFields(
            members.format(), path, written.stream().map(Field::name).toList(), along, true);
  }

  private static Map<String, String> dates(Calendar calendar) {
    String name = calendar == Calendar.STANDARD ? "proleptic_gregorian" : calendar.toString();
    return Map.of("units", "seconds since 1970-01-01 00:00:00", "calendar", name);
  }

  private static Field derived(Field field, String suffix, String meaning) {
    Map<String, String> attributes = new TreeMap<>(field.attributes());
    attributes.keySet().retainAll(Set.of("units", "grid_mapping", "mesh", "location"));
    attributes.put("long_name", meaning + field.name());
    return field.renamed(field.name() + suffix, attributes);
  }

  /** Writes the statistics of some pieces into a record, which is 0 in a file without times. */
  public void write(List<Piece> pieces, int record, FieldStatistics statistics) {
    List<double[]> all = List.of(statistics.mean(), statistics.sd(), statistics.increment());
    for (int kind = 0; kind < kinds; kind++) {
      List<Piece> own = new ArrayList<>();
      for (Piece piece : pieces) {
        int number = kinds * piece.number() + kind;
        own.add(new Piece(written.get(number), number, piece.from(), piece.to()));
      }
      file.write(own, record, all.get(kind));
    }
  }

  /** Writes the time of a record. */
  public void stamp(int record, Stamp stamp) {
    int last = written.size() - 1;
    file.write(
        List.of(new Piece(written.get(last), last, 0, 1)), record, new double[] {stamp.number()});
  }

  @Override
  public void close() {
    file.close();
  }
}
