package io.medley.run.coupling;

import com.google.common.collect.Lists;
import com.google.common.primitives.Doubles;
import io.medley.api.plugin.Stateful;
import io.medley.model.time.Clock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which restart files hold the members at which time, and which of them a checkpoint needs. */
final class Restarts implements Stateful {
  private static final String ORIGIN = "origin";
  private static final String TIME = "time";
  private static final String RESTARTS = "restarts";
  private static final String PAST_TIMES = "past-times";
  private static final String PAST = "past";

  /** The restarts at each time since the last checkpoint. */
  private final NavigableMap<Double, List<Restart>> reached = new TreeMap<>();

  /** A smoother's past states, newest first, if they stay in files. */
  private final NavigableMap<Double, List<Restart>> past = new TreeMap<>(Comparator.reverseOrder());

  /** Every restart that has been among either since the last checkpoint. */
  private final List<Restart> recent = new ArrayList<>();

  private List<Restart> saved = List.of();
  private double origin = Double.NaN;
  private Optional<Supplier<List<Restart>>> initial = Optional.empty();

  void startFrom(Supplier<List<Restart>> restarts) {
    initial = Optional.of(restarts);
  }

  /** Returns the restarts from which the program is about to run. */
  List<Restart> leave(double time, int members) {
    origin = Double.isNaN(origin) ? time : origin;
    return at(time, members);
  }

  List<Restart> at(double time, int members) {
    for (Map.Entry<Double, List<Restart>> entry : reached.entrySet()) {
      if (Clock.same(entry.getKey(), time) && entry.getValue().size() == members) {
        return entry.getValue();
      }
    }
    if (!Double.isNaN(origin) && !Clock.same(time, origin)) {
      throw new IllegalStateException(
          "the model files goes through each interval once, so use a filter that does not run it again");
    }
    return initial
        .map(Supplier::get)
        .orElseGet(() -> IntStream.range(0, members).mapToObj(j -> Restart.initial(j, 0)).toList());
  }

  /** Has the members go on from other files at a time. */
  void reach(double time, List<Restart> restarts) {
    reached.keySet().removeIf(later -> !Clock.before(later, time));
    reached.put(time, restarts);
    recent.addAll(restarts);
  }

  /** Makes the state at a time a past one, and keeps only so many of those. */
  void remember(double time, int members, int count) {
    past.put(time, at(time, members));
    while (past.size() > count) {
      past.pollLastEntry();
    }
  }

  /** Returns the members of the present state at a time, then those of each past one. */
  List<List<Restart>> states(double time, int members) {
    return Stream.concat(Stream.of(at(time, members)), past.values().stream()).toList();
  }

  /** Puts other files in the places of those {@link #states}. */
  void revise(double time, List<List<Restart>> states) {
    reach(time, states.get(0));
    int age = 1;
    for (Map.Entry<Double, List<Restart>> entry : past.entrySet()) {
      entry.setValue(states.get(age++));
      recent.addAll(entry.getValue());
    }
  }

  /** Returns the members at a time, in the light of all readings so far. */
  List<Restart> smoothed(double time, int members) {
    return Objects.requireNonNullElseGet(past.get(time), () -> at(time, members));
  }

  List<Restart> saved() {
    return saved;
  }

  List<Restart> recent() {
    return recent;
  }

  @Override
  public Map<String, double[]> save() {
    if (reached.isEmpty()) {
      return Map.of();
    }
    double time = reached.lastKey();
    reached.headMap(time).clear();
    recent.clear();
    List<Restart> present = reached.lastEntry().getValue();
    List<Restart> earlier = past.values().stream().flatMap(List::stream).toList();
    saved = Stream.concat(present.stream(), earlier.stream()).toList();
    return Map.of(
        ORIGIN, new double[] {origin},
        TIME, new double[] {time},
        RESTARTS, Restart.save(present),
        PAST_TIMES, Doubles.toArray(past.keySet()),
        PAST, Restart.save(earlier));
  }

  @Override
  public void restore(Map<String, double[]> arrays) {
    if (!arrays.containsKey(RESTARTS)) {
      return;
    }
    List<Restart> present = Restart.restore(arrays.get(RESTARTS));
    origin = Objects.requireNonNull(arrays.get(ORIGIN))[0];
    reached.put(Objects.requireNonNull(arrays.get(TIME))[0], present);
    List<Restart> earlier = Restart.restore(arrays.getOrDefault(PAST, new double[0]));
    for (List<Restart> state : Lists.partition(earlier, present.size())) {
      past.put(Objects.requireNonNull(arrays.get(PAST_TIMES))[past.size()], state);
    }
    saved = Stream.concat(present.stream(), earlier.stream()).toList();
  }
}
