package io.medley.model.time;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * Chooses the times at which a curve is computed, so that it looks smooth in a figure of the whole
 * record.
 *
 * @param spacing the longest step
 * @param gap intervals up to this length are too narrow in that figure to need a curve
 */
public record CurveTimes(double spacing, double gap) {
  private static final int STEPS = 200;

  /** More readings than this lie only a few pixels apart. */
  private static final int SPARSE = 80;

  /** After a dose the steps start at this share of the spacing. */
  private static final double FIRST_STEP = 1.0 / 32;

  /**
   * A step after a dose is at most this share of the time since. The curve of an absorbed dose then
   * comes within 1% of its peak, whatever the two rates are.
   */
  private static final double GROWTH = 0.3;

  /**
   * A row of a curve.
   *
   * @param time the one that it is shown at
   * @param reached the one that the model has run to, which after an event is a little later
   */
  public record Point(double time, double reached) {}

  /**
   * A time at which the state or its rate changes at once.
   *
   * @param isDose whether something is added then, which may soon cause a peak
   */
  public record Jump(double time, boolean isDose) {}

  /** Takes the length of a record with its forecast, and the number of intervals in that. */
  public static CurveTimes of(double span, long intervals) {
    if (intervals <= SPARSE) {
      return new CurveTimes(span / STEPS, 0);
    }
    // Within a gap the steps are as close as the readings elsewhere, or they could miss a season.
    double typical = span / intervals;
    return new CurveTimes(
        Math.max(span / (10 * STEPS), Math.min(span / STEPS, typical)), span / SPARSE);
  }

  /** Returns the points of an interval, with both ends. Each jump has one on either side. */
  public List<Point> within(double from, double to, List<Jump> jumps) {
    NavigableSet<Double> starts = new TreeSet<>(List.of(from));
    jumps.stream()
        .map(Jump::time)
        .filter(time -> Clock.before(from, time) && Clock.before(time, to))
        .forEach(starts::add);
    List<Point> points = new ArrayList<>(List.of(new Point(from, from)));
    for (double start : starts) {
      Double next = starts.higher(start);
      double end = next == null ? to : next;
      double step = Math.min(spacing, (end - start) / 2);
      double done = 0;
      List<Jump> here = jumps.stream().filter(jump -> Clock.same(jump.time, start)).toList();
      if (!here.isEmpty()) {
        points.add(new Point(start, start + 1e-4 * FIRST_STEP * step));
      }
      if (here.stream().anyMatch(Jump::isDose)) {
        for (double since = FIRST_STEP * step;
            GROWTH * done < step && since < end - start;
            since *= 1 + GROWTH) {
          points.add(new Point(start + since, start + since));
          done = since;
        }
      }
      long rest = (long) Math.ceil((end - start - done) / step - 1e-6);
      for (long k = 1; k < rest; k++) {
        double time = start + done + (end - start - done) * k / rest;
        points.add(new Point(time, time));
      }
      points.add(new Point(end, end));
    }
    return points;
  }
}
