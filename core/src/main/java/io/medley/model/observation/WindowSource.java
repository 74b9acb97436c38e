package io.medley.model.observation;

import com.google.common.collect.Streams;
import io.medley.api.plugin.SettingException;
import io.medley.api.result.Stamp;
import io.medley.io.storage.Snapshot;
import io.medley.model.time.Clock;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Gathers another source's readings into periods of one length from the initial time on. Each has
 * its end but not its start, except that the first has both. A period may be empty.
 */
public final class WindowSource implements ObservationSource {
  private static final double MAX_EMPTY = 1e6;

  /** The share of a window by which rounding may put a time after its end. */
  private static final double ROUNDING = 1e-9;

  private final ObservationSource source;
  private final Clock clock;
  private final double length;
  private long given;

  public WindowSource(ObservationSource source, Clock clock, double length) {
    this.source = source;
    this.clock = clock;
    this.length = length;
    if ((source.lastTime() - clock.start()) / length - (double) source.size() > MAX_EMPTY) {
      throw new SettingException(
          "window", "over a million windows would have no reading. Its unit is the model's time");
    }
  }

  /** Returns the number of the window that holds a time, from 1. */
  public long windowOf(double time) {
    long nearest = Math.max(1, Math.round((time - clock.start()) / length));
    return time < end(nearest) || isEnd(time, nearest) ? nearest : nearest + 1;
  }

  private boolean isEnd(double time, long window) {
    return Math.abs(time - end(window)) <= ROUNDING * length || Clock.same(time, end(window));
  }

  // In decimals, so that the third window of 0.1 ends at 0.3.
  private double end(long window) {
    return BigDecimal.valueOf(length)
        .multiply(BigDecimal.valueOf(window))
        .add(BigDecimal.valueOf(clock.start()))
        .doubleValue();
  }

  private boolean hasNextIn(long window) {
    return Double.isFinite(source.nextTime()) && windowOf(source.nextTime()) == window;
  }

  @Override
  public Optional<Batch> next() {
    if (Double.isInfinite(source.nextTime())) {
      return Optional.empty();
    }
    given++;
    List<Batch> parts = new ArrayList<>();
    while (hasNextIn(given)) {
      parts.add(source.next().orElseThrow());
    }
    List<SensorReading> readings =
        parts.stream().flatMap(part -> part.readings().stream()).toList();
    Optional<Batch> atEnd =
        Streams.findLast(parts.stream()).filter(part -> isEnd(part.time(), given));
    Stamp stamp = atEnd.map(Batch::stamp).orElseGet(() -> clock.stamp(end(given)));
    return Optional.of(
        new Batch(
            stamp,
            readings,
            atEnd.isPresent() ? atEnd.get().truth() : source.truthAt(stamp),
            parts));
  }

  @Override
  public double nextTime() {
    return Double.isFinite(source.nextTime()) ? end(given + 1) : Double.POSITIVE_INFINITY;
  }

  @Override
  public double lastTime() {
    return end(size());
  }

  @Override
  public void preview(Preview preview, boolean everyTime) {
    WindowPreview windows = new WindowPreview(preview);
    source.preview(windows, true);
    windows.closeUpTo(size());
  }

  /** Adds the windows' ends to the times of the readings. */
  private final class WindowPreview implements Preview {
    private final Preview preview;
    private final List<Sensor> gathered = new ArrayList<>();
    private double reached = clock.start();
    private long closed;

    WindowPreview(Preview preview) {
      this.preview = preview;
    }

    @Override
    public void reaches(double from, double to, List<Sensor> sensors) {
      closeUpTo(windowOf(to) - 1);
      preview.reaches(reached, to, sensors);
      gathered.addAll(sensors);
      reached = to;
    }

    void closeUpTo(long window) {
      while (closed < window) {
        closed++;
        if (!isEnd(reached, closed)) {
          preview.reaches(reached, end(closed), List.of());
          reached = end(closed);
        }
        preview.closes(reached, List.copyOf(gathered));
        gathered.clear();
      }
    }
  }

  @Override
  public long size() {
    return windowOf(source.lastTime());
  }

  @Override
  public double timeOf(long cycle) {
    return clock.stamp(end(cycle)).number();
  }

  @Override
  public boolean hasTruth() {
    return source.hasTruth();
  }

  @Override
  public Optional<FileSource> files() {
    return source.files();
  }

  @Override
  public Optional<ObservationSource> again() {
    return source.again().map(fresh -> new WindowSource(fresh, clock, length));
  }

  @Override
  public void save(Snapshot snapshot) {
    source.save(snapshot);
  }

  @Override
  public void restore(Snapshot snapshot) {
    source.restore(snapshot);
    // Files have been read up to there, and a twin leaves no window empty.
    if (files().isEmpty() && Double.isFinite(source.nextTime())) {
      given = windowOf(source.nextTime()) - 1;
    }
  }
}
