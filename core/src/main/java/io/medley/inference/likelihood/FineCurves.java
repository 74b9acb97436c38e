package io.medley.inference.likelihood;

import com.google.common.base.Suppliers;
import com.google.common.collect.Iterables;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.result.Estimate;
import io.medley.model.dynamics.Moments;
import io.medley.model.dynamics.NoiseSampling;
import io.medley.model.forcing.Events;
import io.medley.model.time.Clock;
import io.medley.model.time.CurveTimes;
import io.medley.model.time.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Runs some of the members from one reading to the next in small steps, for the report's curves.
 * Where that fails it shows nothing, and the report joins the readings' times.
 */
public final class FineCurves implements BetweenReadings {
  public static final int MAX_MEMBERS = 500;

  /** More events than this are closer together than a figure can show. */
  private static final int MAX_EVENTS = 400;

  private final Span span;
  private final Events events;
  private final CurveTimes times;
  private final Supplier<Boolean> hasFewEvents = Suppliers.memoize(this::hasFewEvents);
  private final FreeRun model;
  private final Randomness random;
  private final Output output;

  /**
   * The times of a whole record.
   *
   * @param last the time of the last of so many readings
   * @param steps those of the forecast, each an interval long
   */
  public record Span(Clock clock, double last, long readings, int steps, double interval) {
    double end() {
      return steps == 0 ? last : last + steps * interval;
    }
  }

  /** Takes the curves' rows. */
  public interface Output {
    /** Sums up an estimate, and returns what writes that. */
    Runnable row(Estimate estimate, Simulator simulator);
  }

  public FineCurves(
      Span span, Events events, Supplier<Simulator> simulator, Randomness random, Output output) {
    this.span = span;
    this.events = events;
    this.random = random;
    this.output = output;
    times = CurveTimes.of(span.end() - span.clock.start(), span.readings + span.steps);
    model = new FreeRun(simulator, NoiseSampling.RANDOM, warning -> {});
  }

  @Override
  public void cross(Estimate start, Interval interval) {
    if (needsCurve(interval)) {
      draw(thin(start.members()), interval);
    }
  }

  @Override
  public boolean finish(Estimate start, BitSet due) {
    double from = start.stamp().time();
    List<Interval> steps = new ArrayList<>();
    for (int k = 0; k < span.steps; k++) {
      // Each step stands for a reading, so an accumulator restarts after it.
      steps.add(
          new Interval(
              from + k * span.interval,
              from + (k + 1) * span.interval,
              k == 0 ? due : events.dueAfterAll()));
    }
    if (steps.size() > MAX_EVENTS || steps.stream().noneMatch(this::needsCurve)) {
      return true;
    }
    Optional<Ensemble> members = Optional.of(thin(start.members()));
    for (Interval step : steps) {
      members = members.flatMap(own -> draw(own, step));
    }
    return members.isPresent();
  }

  private boolean needsCurve(Interval interval) {
    return Clock.before(interval.from(), interval.to())
        && hasFewEvents.get()
        && (interval.to() - interval.from() > times.gap()
            || !events.within(Interval.of(interval.from(), interval.to())).isEmpty());
  }

  private boolean hasFewEvents() {
    // In parts, so that a great many are never listed at once.
    double part = (span.end() - span.clock.start()) / MAX_EVENTS;
    long count = 0;
    for (int k = 0; k < MAX_EVENTS && count <= MAX_EVENTS && events.hasTimed(); k++) {
      double from = span.clock.start() + k * part;
      try {
        count += events.within(Interval.of(from, from + part)).size();
      } catch (IllegalStateException tooMany) {
        return false;
      }
    }
    return count <= MAX_EVENTS;
  }

  /** Returns equally weighted members, by systematic resampling. */
  private static Ensemble thin(Ensemble all) {
    double[] weights = all.weights();
    int[] chosen = new int[Math.min(MAX_MEMBERS, all.size())];
    int member = 0;
    double below = weights[0];
    for (int k = 0; k < chosen.length; k++) {
      while (below < (k + 0.5) / chosen.length && member + 1 < weights.length) {
        below += weights[++member];
      }
      chosen[k] = member;
    }
    return Ensemble.of(all.state()).select(chosen);
  }

  /** Returns the members at the end, unless it has drawn nothing. */
  private Optional<Ensemble> draw(Ensemble start, Interval interval) {
    Randomness own = random.fork(Double.doubleToLongBits(interval.from()));
    List<Runnable> rows = new ArrayList<>();
    Ensemble members = start;
    double[] sizes = new double[start.dimension()];
    try {
      double time = interval.from();
      BitSet due = interval.due();
      for (CurveTimes.Point point : times.within(time, interval.to(), jumps(start, interval))) {
        if (Clock.before(time, point.reached())) {
          Interval step = new Interval(time, point.reached(), due);
          members = model.advance(members, step, own.fork(rows.size())).members();
          time = point.reached();
          due = new BitSet();
        }
        Estimate estimate = Moments.estimate(span.clock.stamp(point.time()), members, 0);
        Arrays.setAll(sizes, i -> Math.max(sizes[i], Math.abs(estimate.mean()[i])));
        rows.add(output.row(estimate, model.simulator()));
      }
      if (!agree(members, model.advance(start, interval, own).members(), sizes)) {
        return Optional.empty();
      }
    } catch (RuntimeException e) {
      // A model may refuse a part of its step, and no picture is worth the run.
      return Optional.empty();
    }
    rows.forEach(Runnable::run);
    return Optional.of(members);
  }

  /** Returns the times at which events begin and end, for the members' mean estimates. */
  private List<CurveTimes.Jump> jumps(Ensemble members, Interval interval) {
    double[] mean = Moments.of(members.rows(), members.weights()).mean();
    Events own = model.simulator().dynamics().events().ofMember(mean);
    List<CurveTimes.Jump> jumps = new ArrayList<>();
    for (Events.Occurrence each :
        Iterables.concat(own.flowing(interval.from()), own.within(interval))) {
      boolean isDose = each.duration() > 0 || raises(own, each, mean);
      jumps.add(new CurveTimes.Jump(each.time(), isDose));
      jumps.add(new CurveTimes.Jump(each.time() + each.duration(), isDose));
    }
    return jumps;
  }

  private static boolean raises(Events events, Events.Occurrence event, double[] state) {
    double[][] changed = Rows.transpose(new double[][] {state});
    events.apply(event, changed);
    return IntStream.range(0, state.length).anyMatch(i -> changed[i][0] > state[i]);
  }

  /**
   * Tells whether the small steps have led where one long one does, but for chance. They do not for
   * a map that has not said that it is one.
   *
   * @param sizes the greatest size of each row's mean on the way
   */
  private static boolean agree(Ensemble stepped, Ensemble whole, double[] sizes) {
    double chance = 0.1 + 6 / Math.sqrt(whole.size());
    Moments first = Moments.of(stepped.rows(), stepped.weights());
    Moments second = Moments.of(whole.rows(), whole.weights());
    for (int i = 0; i < sizes.length; i++) {
      double allowed = chance * second.sd()[i] + 0.01 * sizes[i] + 1e-9;
      if (!(Math.abs(first.mean()[i] - second.mean()[i]) <= allowed
          && Math.abs(first.sd()[i] - second.sd()[i]) <= allowed)) {
        return false;
      }
    }
    return true;
  }
}
