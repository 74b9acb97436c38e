package io.medley.cycle;

import io.medley.api.math.Ensemble;
import io.medley.api.result.Estimate;
import io.medley.api.result.Stamp;
import io.medley.checkpoint.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A fixed-lag smoother: it keeps past states as extra rows, newest first, for the filter to update.
 */
final class Smoother implements Snapshot.Saved {
  private final int lag;

  /** The times of the states that are not settled yet, newest first. */
  private final List<Stamp> pending = new ArrayList<>();

  Smoother(int lag) {
    this.lag = lag;
  }

  /** Returns the ensemble with a copy of its present state, which the forecast is about to move. */
  Ensemble remember(Ensemble ensemble) {
    if (pending.isEmpty()) {
      return ensemble;
    }
    int dimension = ensemble.dimension();
    double[][] rows = new double[(pending.size() + 1) * dimension][];
    System.arraycopy(ensemble.rows(), 0, rows, dimension, rows.length - dimension);
    for (int i = 0; i < dimension; i++) {
      rows[i] = ensemble.rows()[i].clone();
    }
    return ensemble.withRows(rows);
  }

  /** Takes in an analysis, and returns the state that has now seen all the observations it will. */
  Optional<Estimate> settle(Stamp stamp, Ensemble analysis) {
    if (lag == 0) {
      return Optional.empty();
    }
    pending.add(0, stamp);
    return pending.size() > lag
        ? Optional.of(Moments.estimate(pending.remove(lag), analysis, lag))
        : Optional.empty();
  }

  /** Returns the states that the data ended too soon to settle, oldest first. */
  List<Estimate> unsettled(Ensemble ensemble) {
    List<Estimate> estimates = new ArrayList<>();
    for (int age = pending.size() - 1; age >= 0; age--) {
      estimates.add(Moments.estimate(pending.get(age), ensemble, age));
    }
    return estimates;
  }

  @Override
  public void save(Snapshot snapshot) {
    for (int age = 0; age < pending.size(); age++) {
      snapshot.putStamp("smoother/" + age, pending.get(age));
    }
  }

  @Override
  public void restore(Snapshot snapshot) {
    while (snapshot.has("smoother/" + pending.size())) {
      pending.add(snapshot.stamp("smoother/" + pending.size()));
    }
  }
}
