package io.medley.model.dynamics;

import io.medley.algebra.Columns;
import io.medley.api.math.Randomness;
import io.medley.api.model.Model;
import io.medley.api.model.ParameterRows;
import io.medley.api.model.StateSpace;
import io.medley.config.yaml.Formula;
import io.medley.io.storage.Decimals;
import io.medley.model.forcing.Events;
import io.medley.model.forcing.UsedInputs;
import io.medley.model.time.Clock;
import io.medley.model.time.Interval;
import io.medley.model.transform.UnconstrainedSpace;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.function.BooleanSupplier;

/**
 * A model with its parameters, bounds, inputs and events: what moves a state's rows through time.
 *
 * @param inputs those that the model reads
 * @param derived its parameters that are expressions of estimates
 */
public record Dynamics(
    Model model,
    StateSpace space,
    UnconstrainedSpace bounds,
    UsedInputs inputs,
    Events events,
    Map<String, Formula> derived) {

  /** How far from whole units a discrete model's times may be, since files round them. */
  public static final double ROUNDED_TIME = 0.01;

  /** What messages call the filter's model. */
  public static final String MODEL = "the model";

  /** Hears of an interval piece by piece. */
  private interface Walker {
    /** Takes a span in which no event happens and no input jumps. */
    void cross(double from, double to);

    void happen(Events.Occurrence event);
  }

  /**
   * Advances the variables in place; parameters and past states stay.
   *
   * @param who what to call the model if it blows up
   */
  public void advance(double[][] rows, Interval interval, Randomness random, String who) {
    UnknownTimes.forEachGroup(
        this,
        rows,
        random,
        (dynamics, group, stream) -> {
          dynamics.move(
              group,
              interval,
              stream,
              (from, to, own) -> dynamics.run(group, from, to, own, who),
              () -> true);
          return new BitSet();
        });
  }

  /**
   * Does the same for a caller that can do without some members, and returns those that the model
   * has lost. Unless all are lost, their rows then hold copies of others.
   */
  public BitSet advanceEach(double[][] rows, Interval interval, Randomness random) {
    return advanceEach(rows, interval, random, false);
  }

  /** Takes whether to let the model {@link Model#advanceRoughly}. */
  public BitSet advanceEach(
      double[][] rows, Interval interval, Randomness random, boolean roughly) {
    return UnknownTimes.forEachGroup(
        this,
        rows,
        random,
        (dynamics, group, stream) -> dynamics.advanceAlike(group, interval, stream, roughly));
  }

  private BitSet advanceAlike(
      double[][] rows, Interval interval, Randomness random, boolean roughly) {
    BitSet lost = new BitSet();
    Span span =
        (from, to, own) -> {
          double[][] state = Arrays.copyOf(rows, space.variables().size());
          if (roughly) {
            model.advanceRoughly(state, parameterRows(rows, from, to), from, to, own);
          } else {
            model.advance(state, parameterRows(rows, from, to), from, to, own);
          }
          System.arraycopy(state, 0, rows, 0, state.length);
          if (!Columns.notFinite(state).isEmpty()) {
            lost.or(LostMembers.replace(rows));
          }
          space.variables().reflect(state);
        };
    move(rows, interval, random, span, () -> lost.cardinality() < rows[0].length);
    return lost;
  }

  /** Returns the same with another model of the same variables and parameters. */
  public Dynamics with(Model other) {
    return new Dynamics(other, space, bounds, inputs, events, derived);
  }

  Dynamics with(Events others) {
    return new Dynamics(model, space, bounds, inputs, others, derived);
  }

  /** Runs the model over a span in which no event happens and no input jumps. */
  private interface Span {
    void run(double from, double to, Randomness random);
  }

  private void move(
      double[][] rows, Interval interval, Randomness random, Span span, BooleanSupplier alive) {
    walk(
        interval,
        new Walker() {
          private int spans;

          @Override
          public void cross(double from, double to) {
            if (alive.getAsBoolean()) {
              span.run(from, to, spans == 0 ? random : random.fork("span").fork(spans));
            }
            spans++;
          }

          @Override
          public void happen(Events.Occurrence event) {
            if (alive.getAsBoolean()) {
              double[][] state = Arrays.copyOf(rows, space.dimension());
              events.apply(event, state);
              space.variables().reflect(state);
            }
          }
        });
  }

  /** Throws what {@link #advance} would, as far as that is known without running the model. */
  public void check(Interval interval) {
    walk(
        interval,
        new Walker() {
          @Override
          public void cross(double from, double to) {
            model.checkInterval(from, to);
            inputs.used().values().forEach(input -> input.mean(from, to, margin()));
          }

          @Override
          public void happen(Events.Occurrence event) {
            events.all().get(event.event()).inputs().requireAt(event.time());
          }
        });
  }

  private void walk(Interval interval, Walker walker) {
    if (!(interval.to() > interval.from())) {
      return;
    }
    double time = interval.from();
    for (Events.Occurrence event : events.within(interval)) {
      if (Clock.before(time, event.time())) {
        split(time, event.time(), walker);
        time = event.time();
      }
      walker.happen(event);
    }
    split(time, interval.to(), walker);
  }

  private void split(double from, double to, Walker walker) {
    if (model.isDiscrete()) {
      splitIntoSteps(from, to, walker);
      return;
    }
    double time = from;
    for (double jump = nextJump(time); Clock.before(jump, to); jump = nextJump(time)) {
      walker.cross(time, jump);
      time = jump;
    }
    walker.cross(time, to);
  }

  /** Returns when next an input may jump, or an event stops adding. */
  private double nextJump(double time) {
    double jump = inputs.nextJump(time);
    for (Events.Occurrence each : events.flowing(time)) {
      jump = Math.min(jump, each.time() + each.duration());
    }
    return jump;
  }

  private void splitIntoSteps(double from, double to, Walker walker) {
    double steps = Math.rint(to - from);
    if (Math.abs(to - from - steps) > 2 * ROUNDED_TIME) {
      throw new IllegalStateException(notWhole(from, to));
    }
    double first = Math.abs(from - Math.rint(from)) <= ROUNDED_TIME ? Math.rint(from) : from;
    double stride = inputs.isEmpty() ? steps : 1;
    for (double done = 0; done < steps; done += stride) {
      walker.cross(first + done, first + done + stride);
    }
  }

  /** Says that a discrete model cannot get from one time to another. */
  public static String notWhole(double from, double to) {
    return "the model moves by whole units of time, so it cannot go from "
        + Decimals.format(from)
        + " to "
        + Decimals.format(to)
        + ". Use whole times, a smaller time unit, or \"derivatives\"";
  }

  private double margin() {
    return model.isDiscrete() ? ROUNDED_TIME : 0;
  }

  private void run(double[][] rows, double from, double to, Randomness random, String who) {
    double[][] state = Arrays.copyOf(rows, space.variables().size());
    model.advanceAll(state, parameterRows(rows, from, to), from, to, random);
    // A model may have replaced a row rather than written into it.
    System.arraycopy(state, 0, rows, 0, state.length);
    if (model instanceof FallibleModel) {
      LostMembers.redraw(rows, Columns.notFinite(rows), bounds::range, random);
    }
    int broken = firstNonFinite(state);
    if (broken >= 0) {
      throw new IllegalStateException(
          who
              + " blew up: "
              + space.names().get(broken)
              + " is no longer finite. Check its equations and parameters, or try a shorter step");
    }
    space.variables().reflect(state);
  }

  private ParameterRows parameterRows(double[][] rows, double from, double to) {
    return parameters().over(rows, from, to, margin());
  }

  ModelParameters parameters() {
    return new ModelParameters(space, inputs, events, derived);
  }

  /** Returns the first row with a NaN or an infinity, or -1. */
  private static int firstNonFinite(double[][] rows) {
    for (int i = 0; i < rows.length; i++) {
      for (double value : rows[i]) {
        if (!Double.isFinite(value)) {
          return i;
        }
      }
    }
    return -1;
  }
}
