package io.medley.inference.likelihood;

import com.google.common.base.Suppliers;
import com.google.common.primitives.Doubles;
import io.medley.algebra.Columns;
import io.medley.algebra.Matrices;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.dynamics.LostMembers;
import io.medley.model.dynamics.NoiseSampling;
import io.medley.model.time.Interval;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Runs copies of members without readings, on a model that it builds when it first needs one. */
final class FreeRun {
  private final Supplier<Simulator> simulator;
  private final NoiseSampling noise;
  private final Consumer<String> warnings;
  private final Map<List<Double>, Dynamics> byDraw = new HashMap<>();

  /** Members at the end of a step. Those that the model has lost are copies of others. */
  record Moved(Ensemble members, boolean hasLost) {}

  /** Takes what hears of the model's warnings. */
  FreeRun(Supplier<Simulator> simulator, NoiseSampling noise, Consumer<String> warnings) {
    this.simulator = Suppliers.memoize(simulator::get);
    this.noise = noise;
    this.warnings = warnings;
  }

  Simulator simulator() {
    return simulator.get();
  }

  Moved advance(Ensemble start, Interval step, Randomness random) {
    Ensemble members = start.withRows(Rows.copy(start.state()));
    Dynamics dynamics = simulator().dynamics();
    int lost = 0;
    if (noise != NoiseSampling.RANDOM) {
      noise.advance(dynamics, members, step, random);
    } else if (simulator().variesModel()) {
      lost = advanceApart(members.rows(), step, random).cardinality();
    } else {
      lost = dynamics.advanceEach(members.rows(), step, random).cardinality();
    }
    dynamics.model().takeWarnings().forEach(warnings);
    if (lost == members.size()) {
      throw new IllegalStateException("the model has blown up for every member");
    }
    return new Moved(members, lost > 0);
  }

  /** Gives each member the model that its own parameters build. */
  private BitSet advanceApart(double[][] rows, Interval step, Randomness random) {
    int variables = simulator().dynamics().space().variables().size();
    for (int j = 0; j < rows[0].length; j++) {
      double[][] member = Columns.slice(rows, j, j + 1);
      double[] draw = Arrays.copyOfRange(Matrices.column(rows, j), variables, rows.length);
      Dynamics dynamics =
          byDraw.computeIfAbsent(Doubles.asList(draw), any -> simulator().dynamics(draw));
      dynamics.advanceEach(member, step, random.fork(j));
      dynamics.model().takeWarnings().forEach(warnings);
      Columns.set(rows, j, Matrices.column(member, 0));
    }
    return LostMembers.replace(rows);
  }
}
