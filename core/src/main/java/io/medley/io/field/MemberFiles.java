package io.medley.io.field;

import io.medley.api.model.Bounds;
import io.medley.api.model.Coordinate;
import io.medley.api.model.Field;
import io.medley.api.model.Variables;
import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.Workers;
import io.medley.api.table.Format;
import io.medley.config.error.BadInputException;
import io.medley.config.pipeline.MemberSettings;
import io.medley.config.pipeline.SensorSettings;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Part;
import io.medley.config.yaml.Trees;
import io.medley.io.storage.Disk;
import io.medley.io.table.TableFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

/**
 * An ensemble whose members are files of fields on common grids.
 *
 * @param fields with the first member's mask
 */
public record MemberFiles(
    Format format, MemberSettings settings, List<Field> fields, List<Member> members) {

  public static final String ONE_MEMBER =
      "this is a single member. Name a file for each, or give their dimension as \"along\"";

  private static final int POINTS_AT_ONCE = 1 << 18;

  /** A member's file, and which of its states it is. */
  public record Member(Path file, int state) {}

  /**
   * Examines the files. If they hold a single state, each of {@code size} members starts as that.
   */
  public static MemberFiles find(MemberSettings settings, Builder builder) {
    List<Path> paths =
        settings.files().stream().flatMap(pattern -> pattern.files().stream()).distinct().toList();
    Format format = TableFile.formatOf(paths.get(0), builder);
    List<Field> fields = List.of();
    List<Member> members = new ArrayList<>();
    int wanted = settings.size().orElse(Integer.MAX_VALUE);
    for (int k = 0; k < paths.size() && members.size() < wanted; k++) {
      try (OpenFields file =
          new OpenFields(format, paths.get(k), settings.fields(), settings.along(), false)) {
        if (file.states() == 0) {
          throw new BadInputException(paths.get(k), "it holds no member");
        }
        fields = k == 0 ? file.maskedFields(POINTS_AT_ONCE) : fields;
        file.requireGrids(fields, paths.get(0));
        for (int state = 0; state < file.states() && members.size() < wanted; state++) {
          members.add(new Member(paths.get(k), state));
        }
      }
    }
    if (fields.stream().mapToLong(Field::variables).sum() > Integer.MAX_VALUE) {
      throw new SettingException("fields", "they have more than the limit of 2,147,483,647 values");
    }
    int size = settings.size().orElse(members.size());
    if (members.size() > 1 && members.size() < size) {
      throw new SettingException("size", "the files hold only " + members.size() + " members");
    }
    return new MemberFiles(
        format,
        settings,
        Periods.apply(fields, settings.periods().orElse(Map.of())),
        members.size() == 1 ? Collections.nCopies(size, members.get(0)) : members);
  }

  /**
   * Drops the latitudes and longitudes that were computed for a rotated grid, unless some stations
   * are given in them. So a radius keeps the unit of the stations' own coordinates.
   */
  public MemberFiles locatedAs(List<Part<SensorSettings>> sensors) {
    List<String> given =
        sensors.stream()
            .flatMap(each -> each.node().child("operator").flatMap(own -> own.child("at")).stream())
            .flatMap(at -> Trees.asMapping(at).entries().keySet().stream())
            .toList();
    Predicate<Coordinate> computed =
        each -> Coordinate.COMPUTED.equals(each.attributes().get("source"));
    boolean used =
        fields.stream()
            .flatMap(field -> field.coordinates().stream().filter(computed))
            .anyMatch(
                each ->
                    given.stream()
                        .anyMatch(
                            key ->
                                key.equals(each.name())
                                    || key.equalsIgnoreCase(each.role().name())));
    List<Field> kept =
        fields.stream()
            .map(
                field ->
                    field.withCoordinates(
                        field.coordinates().stream().filter(computed.negate()).toList()))
            .toList();
    return used ? this : new MemberFiles(format, settings, kept, members);
  }

  public int size() {
    return members.size();
  }

  /** Returns the limits of a field. */
  public Bounds boundsOf(Field field) {
    return settings.bounds().getOrDefault(field.name(), Bounds.NONE);
  }

  /** Returns a model's variables as the points of these fields, within their limits. */
  public Variables lay(Variables own) {
    int points = fields.stream().mapToInt(Field::variables).sum();
    if (own.size() != points) {
      throw new SettingException(
          "ensemble.fields",
          "they have " + points + " values, but the model has " + own.size() + " variables");
    }
    if (settings.bounds().isEmpty()) {
      return own.withFields(fields);
    }
    List<Bounds> bounds = new ArrayList<>(own.bounds());
    int first = 0;
    for (Field field : fields) {
      if (boundsOf(field).isLimited()) {
        Collections.fill(bounds.subList(first, first + field.variables()), boundsOf(field));
      }
      first += field.variables();
    }
    return own.withFields(fields).withBounds(bounds);
  }

  /** Opens a file that is like the members'. */
  public OpenFields open(Path file, boolean writable) {
    return new OpenFields(format, file, settings.fields(), settings.along(), writable);
  }

  /** Returns a row of members for each variable. */
  public double[][] readAll() {
    try (OpenMembers open = new OpenMembers(this, false)) {
      return open.read(Piece.wholeOf(fields));
    }
  }

  /** Returns the same ensemble in other files, one for each member. */
  public MemberFiles in(List<Path> files) {
    return new MemberFiles(
        format, settings, fields, files.stream().map(file -> new Member(file, 0)).toList());
  }

  /**
   * Copies files into a folder, under the names that these members have below their common folder.
   *
   * @param content the same members, perhaps at a later time
   */
  public MemberFiles copy(MemberFiles content, Path folder, Workers workers) {
    Path common = members.get(0).file.getParent();
    for (Member member : members) {
      while (!member.file.startsWith(Objects.requireNonNull(common))) {
        common = common.getParent();
      }
    }
    boolean alike = Set.copyOf(members).size() < size();
    Map<Path, Path> sources = new LinkedHashMap<>();
    List<Member> copies = new ArrayList<>();
    for (int j = 0; j < size(); j++) {
      Path name = Objects.requireNonNull(common).relativize(members.get(j).file);
      Path target = folder.resolve(alike ? (j + 1) + "-" + name : name.toString());
      sources.put(target, content.members.get(j).file);
      copies.add(new Member(target, members.get(j).state));
    }
    List<Map.Entry<Path, Path>> all = List.copyOf(sources.entrySet());
    workers.forEach(all.size(), k -> Disk.copy(all.get(k).getValue(), all.get(k).getKey()));
    return new MemberFiles(format, settings, fields, copies);
  }
}
