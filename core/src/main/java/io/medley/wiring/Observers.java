package io.medley.wiring;

import io.medley.api.result.Cycle;
import io.medley.api.result.Estimate;
import io.medley.api.result.Observer;
import io.medley.forcing.UsedInputs;
import io.medley.verdict.SelfCheck;
import java.util.List;
import java.util.Optional;

/**
 * Several observers as one. Each sees everything, in their order.
 *
 * @param inputs those that they read
 */
record Observers(List<Observer> all, List<UsedInputs> inputs) implements Observer {
  Optional<SelfCheck> selfCheck() {
    return all.stream().filter(SelfCheck.class::isInstance).map(SelfCheck.class::cast).findFirst();
  }

  @Override
  public void observe(Cycle cycle) {
    for (Observer observer : all) {
      observer.observe(cycle);
    }
  }

  @Override
  public void smoothed(long index, Estimate estimate) {
    all.forEach(observer -> observer.smoothed(index, estimate));
  }

  @Override
  public void forecast(Estimate estimate) {
    all.forEach(observer -> observer.forecast(estimate));
  }

  @Override
  public void finish(Estimate last) {
    all.forEach(observer -> observer.finish(last));
  }
}
