package io.medley.starter;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A structural time-series model in continuous time (Harvey 1989). Its signal is a level that may
 * have a slope, plus a transient, plus waves. Times count typical steps.
 *
 * @param terms those of the components that it has
 * @param periods of the waves
 */
record StructuralModel(ReadingScale scale, Map<Term, Double> terms, List<Double> periods) {
  /** The numbers that are found by likelihood. */
  enum Term {
    /** The variance of a reading's error, or a count's dispersion. */
    ERROR,
    LEVEL_NOISE,
    SLOPE_NOISE,
    /** The time in which the slope fades by a factor of e. */
    SLOPE_MEMORY,
    /** The stationary variance of the transient. */
    TRANSIENT,
    TRANSIENT_MEMORY,
    /** The initial variance of each wave's coefficients. */
    AMPLITUDE,
    WAVE_NOISE
  }

  boolean has(Term term) {
    return terms.containsKey(term);
  }

  /** Returns a term, or 0 if the model lacks it. */
  double get(Term term) {
    return terms.getOrDefault(term, 0.0);
  }

  StructuralModel with(Term term, double value) {
    Map<Term, Double> changed = new EnumMap<>(Term.class);
    changed.putAll(terms);
    changed.put(term, value);
    return new StructuralModel(scale, changed, periods);
  }

  StructuralModel withWave(double period) {
    return new StructuralModel(
        scale, terms, Stream.concat(periods.stream(), Stream.of(period)).toList());
  }
}
