package io.medley.wiring;

import io.medley.api.result.Cycle;
import io.medley.api.result.Estimate;
import io.medley.api.result.Observer;
import io.medley.forcing.UsedInputs;
import io.medley.verdict.SelfCheck;
import java.util.List;

/**
 * Several observers as one. Each sees everything, in their order.
 *
 * @param inputs those that they read
 */
record Observers(List<Observer> all, SelfCheck selfCheck, List<UsedInputs> inputs)
    implements Observer {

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
