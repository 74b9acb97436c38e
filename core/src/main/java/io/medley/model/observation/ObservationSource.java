package io.medley.model.observation;

import io.medley.api.result.Stamp;
import io.medley.io.storage.Snapshot;
import java.util.List;
import java.util.Optional;

/** Where a repeat's observations come from, in order of time. */
public interface ObservationSource {
  Optional<Batch> next();

  /** Returns the model time of the next batch, which is infinite after the last. */
  double nextTime();

  /** Returns the model time of the last batch. */
  double lastTime();

  /**
   * Returns the truth at a time between the batch that it gave last and the next, if it is known.
   */
  default Optional<double[]> truthAt(Stamp stamp) {
    return Optional.empty();
  }

  /** Returns the files that it reads, unless it is a twin's. */
  default Optional<FileSource> files() {
    return Optional.empty();
  }

  /** Returns another source of the same batches at their first time, if they come from files. */
  default Optional<ObservationSource> again() {
    return files().map(FileSource::fromStart);
  }

  /**
   * Shows each time as far as it is known before the run, and leaves the source where it is.
   *
   * @param everyTime whether times that are all alike must be shown, or the first and last will do
   */
  void preview(Preview preview, boolean everyTime);

  /** Returns the number of times in all. */
  long size();

  /** Returns the {@link Stamp#number} of a cycle, counted from 1. */
  double timeOf(long cycle);

  boolean hasTruth();

  /** Saves what it cannot read again. */
  default void save(Snapshot snapshot) {}

  /** Goes back to a saved state; a source that saves nothing is read up to there instead. */
  default void restore(Snapshot snapshot) {}

  /** Hears of the observation times in order. */
  interface Preview {
    /** Takes the interval up to one of them, and the sensors that have a value then. */
    void reaches(double from, double to, List<Sensor> sensors);

    /** Takes the end of a window, and all the sensors that have had a value in it. */
    default void closes(double time, List<Sensor> sensors) {}
  }
}
