package io.medley.results.folder;

import io.medley.api.plugin.SettingException;
import io.medley.api.result.ResultTable;
import io.medley.api.result.Stamp;
import io.medley.io.storage.AppendOnlyFile;
import io.medley.io.storage.CsvFile;
import io.medley.io.storage.Decimals;
import io.medley.io.storage.Snapshot;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Streams one repeat's rows of one table to disk. */
final class StreamedTable implements ResultTable {
  private final String name;
  private final List<String> header;
  private final byte[][] keyCells;
  private final boolean timed;
  private final boolean dated;
  private final int ownColumns;
  private @Nullable AppendOnlyFile file;
  private @Nullable CellQueue cells;
  private double unixTime;
  private int cellsLeft;

  StreamedTable(String name, List<String> columns, RepeatKey key, boolean timed, boolean dated) {
    this.name = name;
    this.timed = timed;
    this.dated = dated;
    this.ownColumns = columns.size();
    this.keyCells = key.cells().values().stream().map(CsvFile::encode).toArray(byte[][]::new);
    header = new ArrayList<>(key.cells().keySet());
    header.addAll(timed ? List.of("time") : List.of());
    header.addAll(columns);
    header.addAll(dated ? List.of("unix_time") : List.of());
    Set<String> seen = new HashSet<>();
    for (String column : header) {
      if (!seen.add(column)) {
        throw new SettingException(
            "", name + " would have two columns named \"" + column + "\"; rename one");
      }
    }
  }

  List<String> header() {
    return header;
  }

  /** Opens the file anew, or cuts it back to what a snapshot saw. */
  void open(Path folder, Optional<Snapshot> saved, AppendOnlyFile.Opener files) {
    Optional<AppendOnlyFile.Mark> mark = saved.flatMap(this::markIn);
    file = files.open(folder.resolve(name), mark.map(AppendOnlyFile.Mark::length).orElse(0L));
    CsvFile csv = new CsvFile(file);
    if (mark.isEmpty()) {
      csv.row(header);
    }
    cells = new CellQueue(csv);
  }

  /** Returns the file's saved length; nothing if the release that saved it had no such table. */
  Optional<AppendOnlyFile.Mark> markIn(Snapshot saved) {
    if (!saved.has("length/" + name)) {
      return Optional.empty();
    }
    double[] mark = saved.get("length/" + name);
    return Optional.of(
        new AppendOnlyFile.Mark(
            (long) mark[0],
            mark.length > 1 ? OptionalLong.of((long) mark[1]) : OptionalLong.empty()));
  }

  void save(Snapshot snapshot, boolean durable) {
    AppendOnlyFile open = Objects.requireNonNull(file);
    cells().drain();
    snapshot.put("length/" + name, (double) open.flush(durable), (double) open.checksum());
  }

  void close() {
    AppendOnlyFile open = file;
    CellQueue rest = cells;
    file = null;
    cells = null;
    try (open;
        rest) {
      // Closing the queue writes what it still holds.
    }
  }

  private CellQueue cells() {
    if (cells == null) {
      throw new IllegalStateException(name + " can be written only while the run shows a result");
    }
    return cells;
  }

  @Override
  public ResultTable row(Stamp stamp) {
    for (byte[] cell : keyCells) {
      cells().encoded(cell);
    }
    if (timed) {
      cells().encoded(CsvFile.encode(stamp.label()));
    }
    unixTime = stamp.number();
    cellsLeft = ownColumns;
    return this;
  }

  @Override
  public ResultTable number(double value) {
    cells().number(value);
    cellsLeft--;
    return this;
  }

  @Override
  public ResultTable number(double value, double sd) {
    if (Decimals.resolves(value, sd)) {
      return number(value);
    }
    cells().encoded(Decimals.format(value, sd).getBytes(StandardCharsets.US_ASCII));
    cellsLeft--;
    return this;
  }

  @Override
  public ResultTable text(String text) {
    cells().encoded(CsvFile.encode(text));
    cellsLeft--;
    return this;
  }

  @Override
  public void end() {
    if (cellsLeft != 0) {
      throw new IllegalStateException(
          String.format(
              "a row of %s has %s cells for %s columns", name, ownColumns - cellsLeft, ownColumns));
    }
    if (dated && unixTime == Math.rint(unixTime)) {
      cells().number(unixTime);
    } else if (dated) {
      // The usual twelve digits would end before the milliseconds.
      BigDecimal exact = BigDecimal.valueOf(unixTime).setScale(6, RoundingMode.HALF_EVEN);
      cells().encoded(CsvFile.encode(exact.stripTrailingZeros().toPlainString()));
    }
    cells().endRow();
  }
}
