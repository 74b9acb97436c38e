package io.medley.io.table;

import io.medley.api.plugin.ListOrMap;
import io.medley.api.plugin.SettingException;
import io.medley.api.table.Calendar;
import io.medley.api.table.Format;
import io.medley.api.table.RowReader;
import io.medley.config.error.BadInputException;
import io.medley.config.pipeline.FileFormat;
import io.medley.config.plugin.Offer;
import io.medley.config.schema.Builder;
import io.medley.config.text.Text;
import io.medley.io.cell.BadCell;
import io.medley.io.cell.Cells;
import io.medley.io.cell.Notation;
import io.medley.io.text.OpenTable;
import io.medley.io.text.TableBody;
import io.medley.io.text.TableFaults;
import io.medley.io.text.TextFormat;
import io.medley.io.text.TransposedTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** A file with the format that reads it. */
public final class TableFile {
  private final Path file;
  private final FileFormat settings;
  private final Format format;

  /** Takes the format that the settings name, or else the one that claims the file, or text. */
  TableFile(Path file, FileFormat settings, Builder builder) throws IOException {
    this.file = file;
    this.settings = settings;
    settings.type().part().placing(() -> Notation.of(settings, Calendar.STANDARD));
    byte[] start = Text.firstBytes(file);
    Optional<String> name = settings.type().name();
    if (name.isEmpty()) {
      format = detect(start, builder);
    } else if (name.get().equals(TextFormat.NAME)) {
      format = new TextFormat(settings.layout());
    } else {
      format = settings.type().build(name.get(), builder);
    }
  }

  /** Returns the format that claims a file, or text. */
  public static Format formatOf(Path file, Builder builder) {
    try {
      return new TableFile(file, FileFormat.DETECT, builder).format;
    } catch (IOException e) {
      throw Text.unreadable(file, e);
    }
  }

  private Format detect(byte[] start, Builder builder) {
    Map<String, Format> claims = new TreeMap<>();
    List<String> foreignKeys = settings.type().foreignKeys();
    for (Offer offer : settings.type().candidates(builder.catalog())) {
      if (offer.name().equals(TextFormat.NAME)) {
        continue;
      }
      try {
        Format candidate = settings.type().build(offer.name(), builder);
        if (candidate.recognises(file, start.clone())) {
          claims.put(offer.name(), candidate);
        }
      } catch (RuntimeException | LinkageError e) {
        // A format that needs settings, or is broken, must not stop the reading of other files.
        if (!foreignKeys.isEmpty() && e instanceof BadInputException refusal) {
          throw refusal;
        }
      }
    }
    if (claims.size() > 1) {
      throw new BadInputException(
          file,
          "the formats "
              + String.join(" and ", claims.keySet())
              + " both claim this file; choose one with format.type");
    }
    if (claims.isEmpty() && !foreignKeys.isEmpty()) {
      throw new BadInputException(
          file,
          "format."
              + foreignKeys.get(0)
              + " is a setting of another format than this file's; remove it, or set format.type");
    }
    return claims.isEmpty() ? new TextFormat(settings.layout()) : claims.values().iterator().next();
  }

  boolean hasUtcDates() {
    return format.hasUtcDates();
  }

  /** Starts a pass that serves some queries, which differ only in their rows and columns. */
  OpenTable open(List<TableQuery> queries, TableFaults faults) throws IOException {
    TableQuery first = queries.get(0);
    List<String> times =
        first.timing().flatMap(TableQuery.Timing::columns).map(ListOrMap::values).orElse(List.of());
    Set<String> labels = new LinkedHashSet<>();
    Set<String> values = new LinkedHashSet<>();
    for (TableQuery query : queries) {
      labels.addAll(query.where().keySet());
      values.addAll(query.columns());
    }
    Optional<String> transpose = settings.transpose();
    List<String> wanted = new ArrayList<>(transpose.isPresent() ? List.of(transpose.get()) : times);
    wanted.addAll(labels);
    wanted.addAll(transpose.isPresent() ? List.of() : values);
    RowReader reader = openReader(wanted);
    try {
      boolean ownDates = settings.date().isPresent();
      OpenTable table = new TableBody(reader, settings.layout(), wanted, ownDates, faults);
      if (transpose.isEmpty()) {
        return table;
      }
      first.by().filter(table.header()::has).ifPresent(labels::add);
      String timeName = times.isEmpty() ? "time" : times.get(0);
      return new TransposedTable(
          table, transpose.get(), timeName, labels, values, this::isTime, faults);
    } catch (IOException | RuntimeException e) {
      reader.close();
      throw e;
    }
  }

  private RowReader openReader(List<String> wanted) throws IOException {
    try {
      return format.open(file, List.copyOf(wanted));
    } catch (BadInputException e) {
      throw e;
    } catch (SettingException e) {
      throw new BadInputException(file, "format." + e.key() + ": " + e.getMessage());
    } catch (RuntimeException | LinkageError e) {
      throw new IOException("its format failed: " + e, e);
    }
  }

  // A name that starts with a digit counts, so that a faulty time is refused and not passed over.
  private boolean isTime(String name) {
    if (Cells.isData(name) || Cells.startsWithDigit(name)) {
      return true;
    }
    try {
      return settings.date().isPresent()
          && Double.isFinite(Notation.of(settings, Calendar.STANDARD).read(name));
    } catch (BadCell e) {
      return false;
    }
  }
}
