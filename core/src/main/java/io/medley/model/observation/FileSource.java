package io.medley.model.observation;

import io.medley.api.model.StateSpace;
import io.medley.api.result.Stamp;
import io.medley.config.error.BadInputException;
import io.medley.config.error.Fault;
import io.medley.io.table.Row;
import io.medley.io.table.Series;
import io.medley.model.forcing.AfterEvents;
import io.medley.model.forcing.Events;
import io.medley.model.time.Clock;
import io.medley.model.time.Interval;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Merges the rows of the sensors' files by time. */
public final class FileSource implements ObservationSource {
  private static final int MAX_ROWS_AT_ONE_TIME = 10_000;

  private final List<SensorFile> files;
  private final Optional<TruthFile> truth;
  private final Clock clock;
  private final Events events;
  private final StateSpace space;

  /** The files by the time of their next row. */
  private final NavigableMap<Double, List<Cursor>> waiting = new TreeMap<>();

  private @Nullable Cursor truthCursor;
  private boolean started;
  private long size = -1;
  private double lastTime;

  /** A place in one of the files. */
  private static final class Cursor {
    private final int file;
    private final Iterator<Row> rows;
    private @Nullable Row next;

    Cursor(int file, Series series) {
      this.file = file;
      rows = series.iterator();
      advance();
    }

    double time() {
      return next == null ? Double.POSITIVE_INFINITY : next.time();
    }

    Row take() {
      Row row = Objects.requireNonNull(next);
      advance();
      return row;
    }

    private void advance() {
      next = rows.hasNext() ? rows.next() : null;
    }
  }

  public FileSource(
      List<SensorFile> files,
      Optional<TruthFile> truth,
      Clock clock,
      Events events,
      StateSpace space) {
    this.events = events;
    this.space = space;
    this.files = files;
    this.truth = truth;
    this.clock = clock;
  }

  /** Returns a source of the same files at their first time. */
  public FileSource fromStart() {
    return with(truth);
  }

  /** Returns the same with the truth of a smaller state, which has all its {@link #truthRows}. */
  public FileSource fromStart(StateSpace held) {
    IntUnaryOperator row = whole -> held.names().indexOf(space.names().get(whole));
    return with(truth.map(file -> file.moved(row, held.dimension())));
  }

  /** Returns the rows of the state that the truth has a column for. */
  public IntStream truthRows() {
    return truth.stream().flatMapToInt(file -> Arrays.stream(file.rows()));
  }

  private FileSource with(Optional<TruthFile> other) {
    FileSource fresh = new FileSource(files, other, clock, events, space);
    fresh.size = size;
    fresh.lastTime = lastTime;
    return fresh;
  }

  @Override
  public Optional<FileSource> files() {
    return Optional.of(this);
  }

  @Override
  public double nextTime() {
    double time = nextFileTime();
    return Double.isFinite(time) ? clock.modelTime(time) : time;
  }

  private double nextFileTime() {
    if (!started) {
      for (int k = 0; k < files.size(); k++) {
        enqueue(new Cursor(k, files.get(k).series()));
      }
      truthCursor = truth.flatMap(TruthFile::series).map(rows -> new Cursor(0, rows)).orElse(null);
      started = true;
    }
    return waiting.firstKey();
  }

  private void enqueue(Cursor cursor) {
    waiting.computeIfAbsent(cursor.time(), any -> new ArrayList<>()).add(cursor);
  }

  @Override
  public Optional<Batch> next() {
    double time = nextFileTime();
    if (time == Double.POSITIVE_INFINITY) {
      return Optional.empty();
    }
    String label = "";
    List<SensorReading> readings = new ArrayList<>();
    List<Cursor> due = waiting.pollFirstEntry().getValue();
    due.sort(Comparator.comparingInt(cursor -> cursor.file));
    int counted = 0;
    for (Cursor cursor : due) {
      boolean stations = files.get(cursor.file).sensor().differsByRow();
      while (cursor.time() == time) {
        Row row = cursor.take();
        label = readings.isEmpty() ? row.timeText() : label;
        readings.add(reading(files.get(cursor.file), row));
        if (!stations && ++counted > MAX_ROWS_AT_ONE_TIME) {
          throw tooMany(readings.get(readings.size() - 1), label);
        }
      }
      enqueue(cursor);
    }
    Stamp stamp = new Stamp(clock.modelTime(time), label, time);
    return Optional.of(new Batch(stamp, readings, truthAt(stamp)));
  }

  private SensorReading reading(SensorFile file, Row row) {
    SensorReading plain = file.reading(row);
    if (!events.hasTimed()) {
      return plain;
    }
    double time = clock.modelTime(row.time());
    return AfterEvents.of(plain.sensor().operator(), events, space, file.path(), time, row.line())
        .map(plain::withOperator)
        .orElse(plain);
  }

  private BadInputException tooMany(SensorReading last, String time) {
    String cause = "more than " + MAX_ROWS_AT_ONE_TIME + " rows have the time " + time;
    return new BadInputException(
        fault(last, cause + "; is that the time column? If they are separate series, use \"by\""));
  }

  @Override
  public Optional<double[]> truthAt(Stamp stamp) {
    double time = stamp.number();
    while (truthCursor != null && truthCursor.time() < time) {
      truthCursor.take();
    }
    if (truthCursor == null || truthCursor.time() > time) {
      return Optional.empty();
    }
    return Optional.of(truth.orElseThrow().stateOf(truthCursor.take().values()));
  }

  /** Reads every row, which also refuses any that cannot be used. */
  @Override
  public void preview(Preview preview, boolean everyTime) {
    // Only the times of the truth matter here, and its state may be too large to hold.
    FileSource trial = with(truth.map(file -> file.moved(any -> 0, 1)));
    long count = 0;
    double time = clock.start();
    boolean anyTruth = false;
    for (Optional<Batch> batch = trial.next(); batch.isPresent(); batch = trial.next()) {
      List<Sensor> sensors = new ArrayList<>();
      for (SensorReading reading : batch.get().readings()) {
        if (reading.present().length > 0) {
          sensors.add(reading.sensor());
        }
      }
      preview.reaches(time, batch.get().time(), sensors);
      time = batch.get().time();
      count++;
      anyTruth |= batch.get().truth().isPresent();
    }
    if (trial.truthCursor != null && !anyTruth) {
      throw new BadInputException(
          truthFault("none of its times is an observation time, so nothing can be scored"));
    }
    size = count;
    lastTime = time;
  }

  @Override
  public double lastTime() {
    if (size < 0) {
      preview((from, to, sensors) -> {}, false);
    }
    return lastTime;
  }

  @Override
  public long size() {
    if (size < 0) {
      preview((from, to, sensors) -> {}, false);
    }
    return size;
  }

  /** Returns how many rows of a sensor there are at a time, on average and at least 1. */
  public int rowsPerTime(Sensor sensor) {
    long rows =
        files.stream()
            .filter(file -> file.sensor().index() == sensor.index())
            .mapToLong(file -> file.series().size())
            .sum();
    return (int) Math.max(1, rows / size());
  }

  /** Names the file and line of a reading. */
  public Fault fault(SensorReading reading, String cause) {
    return new Fault(fileOf(reading).toString(), reading.line(), 0, cause);
  }

  public Path fileOf(SensorReading reading) {
    return files.stream()
        .filter(each -> each.sensor().index() == reading.sensorIndex())
        .findFirst()
        .orElseThrow()
        .path();
  }

  /** Names the truth's file. */
  public Fault truthFault(String cause) {
    return new Fault(truth.orElseThrow().path().toString(), cause);
  }

  /** Names every sensor's file. */
  public Fault fault(String cause) {
    List<String> paths = files.stream().map(file -> file.path().toString()).distinct().toList();
    return new Fault(String.join(", ", paths), cause);
  }

  public Clock clock() {
    return clock;
  }

  /** Returns the interval from the initial time to the first later observation, if there is one. */
  public Optional<Interval> firstInterval() {
    return LongStream.of(1, 2)
        .mapToDouble(this::timeOf)
        .filter(Double::isFinite)
        .map(clock::modelTime)
        .filter(time -> time > clock.start())
        .mapToObj(time -> Interval.of(clock.start(), time))
        .findFirst();
  }

  @Override
  public double timeOf(long cycle) {
    FileSource trial = new FileSource(files, Optional.empty(), clock, events, space);
    for (long skipped = 1; skipped < cycle; skipped++) {
      trial.next();
    }
    return trial.nextFileTime();
  }

  @Override
  public boolean hasTruth() {
    return truth.isPresent();
  }
}
