package io.medley.run.coupling;

import com.google.common.primitives.Doubles;
import io.medley.algebra.Matrices;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.observation.Stencil;
import io.medley.api.plugin.Workers;
import io.medley.inference.offline.Stencils;
import io.medley.io.field.HistoryFile;
import io.medley.io.field.MemberFiles;
import io.medley.io.field.Piece;
import io.medley.model.dynamics.LostMembers;
import io.medley.model.time.Clock;
import io.medley.model.transform.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The runs of one window, from whose files the states at the readings' times are read. */
final class Recording {
  private final MemberFolders folders;
  private final Workers workers;
  private final double[] times;
  private final List<Leg> legs = new ArrayList<>();

  /**
   * One run of all members. Events and inputs may cut a window into several.
   *
   * @param restarts where a member is lost, another's
   * @param random the forecast's stream, which decides how the lost members are replaced
   */
  record Leg(double from, double to, List<Restart> restarts, BitSet lost, Randomness random) {
    /** Tells whether only its history has the state at a time. */
    boolean spans(double time) {
      return Clock.before(from, time) && Clock.before(time, to);
    }
  }

  /** Takes the times of the readings. */
  Recording(MemberFolders folders, Workers workers, double[] times) {
    this.folders = folders;
    this.workers = workers;
    this.times = times;
  }

  /** Returns the times that the history of a run must have. */
  double[] timesWithin(double from, double to) {
    return Arrays.stream(times)
        .filter(time -> Clock.before(from, time) && Clock.before(time, to))
        .toArray();
  }

  void add(Leg leg) {
    if (times.length > 0) {
      legs.add(leg);
    }
  }

  /**
   * Returns a row of members for each stencil, at the time that stands in the same place.
   *
   * @param restarts gives the members' files at a time at which a run has begun or ended
   */
  double[][] predict(List<Stencil> stencils, double[] own, DoubleFunction<MemberFiles> restarts) {
    double[][] rows = new double[own.length][folders.members().size()];
    IntStream.range(0, own.length)
        .filter(k -> legAround(own[k]).isEmpty())
        .boxed()
        .collect(Collectors.groupingBy(k -> own[k]))
        .forEach(
            (time, chosen) -> {
              double[][] found = select(stencils, chosen).apply(restarts.apply(time), workers);
              IntStream.range(0, found.length).forEach(i -> rows[chosen.get(i)] = found[i]);
            });
    for (Leg leg : legs) {
      int[] within = IntStream.range(0, own.length).filter(k -> leg.spans(own[k])).toArray();
      if (within.length > 0) {
        // The members' records mostly have the same times, and so serve the same readings.
        Map<Set<Integer>, Stencils> known = new ConcurrentHashMap<>();
        Function<Set<Integer>, Stencils> shared =
            chosen -> known.computeIfAbsent(chosen, any -> select(stencils, chosen));
        workers.forEach(
            leg.restarts.size(),
            j -> {
              try (HistoryFile history = folders.historyOf(leg.restarts.get(j))) {
                interpolate(history, shared, own, within, rows, j);
              }
            });
      }
      replaceLost(
          leg,
          IntStream.range(0, own.length)
              .filter(k -> !Clock.before(leg.to, own[k]))
              .mapToObj(k -> rows[k])
              .toArray(double[][]::new));
    }
    return rows;
  }

  /** Reads each record once. A member's records may have times of their own. */
  private void interpolate(
      HistoryFile history,
      Function<Set<Integer>, Stencils> stencils,
      double[] own,
      int[] within,
      double[][] rows,
      int member) {
    Map<Integer, Map<Integer, Double>> byRecord = new TreeMap<>();
    for (int k : within) {
      for (HistoryFile.Share share : history.sharesAt(own[k])) {
        byRecord.computeIfAbsent(share.record(), any -> new TreeMap<>()).put(k, share.weight());
      }
    }
    byRecord.forEach(
        (record, weights) -> {
          double[] values =
              stencils.apply(weights.keySet()).apply(piece -> history.read(piece, record));
          int next = 0;
          for (Map.Entry<Integer, Double> weight : weights.entrySet()) {
            rows[weight.getKey()][member] += weight.getValue() * values[next++];
          }
        });
  }

  private Stencils select(List<Stencil> stencils, Collection<Integer> chosen) {
    return new Stencils(folders.members().fields(), chosen.stream().map(stencils::get).toList());
  }

  /** Returns a row of members for each variable. */
  double[][] variablesAt(double time, DoubleFunction<MemberFiles> restarts) {
    double[][] rows =
        legAround(time)
            .map(
                leg ->
                    Matrices.transpose(
                        leg.restarts.stream()
                            .map(each -> variablesAt(time, each))
                            .toArray(double[][]::new)))
            .orElseGet(() -> restarts.apply(time).readAll());
    legs.stream().filter(leg -> !Clock.before(leg.to, time)).forEach(leg -> replaceLost(leg, rows));
    return rows;
  }

  private double[] variablesAt(double time, Restart restart) {
    List<Piece> whole = Piece.wholeOf(folders.members().fields());
    double[] state = new double[whole.stream().mapToInt(Piece::variables).sum()];
    try (HistoryFile history = folders.historyOf(restart)) {
      for (HistoryFile.Share share : history.sharesAt(time)) {
        double[][] fields =
            whole.stream()
                .map(piece -> history.read(piece, share.record()))
                .toArray(double[][]::new);
        Rows.addScaled(state, share.weight(), Doubles.concat(fields));
      }
    }
    return state;
  }

  private Optional<Leg> legAround(double time) {
    return legs.stream().filter(leg -> leg.spans(time)).findFirst();
  }

  /** Gives each lost member the same combination of the others as its state has got. */
  private static void replaceLost(Leg leg, double[][] rows) {
    LostMembers.redraw(rows, leg.lost, any -> Range.UNLIMITED, leg.random);
  }
}
