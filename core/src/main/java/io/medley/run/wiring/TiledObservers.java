package io.medley.run.wiring;

import io.medley.api.result.Cycle;
import io.medley.api.result.Estimate;
import io.medley.api.result.Observer;
import io.medley.results.tables.FieldResults;
import io.medley.results.tables.MapsTable;
import io.medley.run.coupling.TiledModel;
import java.util.Optional;

/** The observers of a state that stays in files, of which a cycle shows only some points. */
final class TiledObservers {
  private TiledObservers() {}

  /** Has the fields written tile by tile, and the last members copied. */
  static Observer ofFields(
      TiledModel model, Optional<MapsTable> maps, Optional<FieldResults> files) {
    maps.ifPresent(model.analyser()::writeTo);
    files.ifPresent(model.analyser()::writeTo);
    return new Observer() {
      @Override
      public void observe(Cycle cycle) {}

      @Override
      public void smoothed(long index, Estimate estimate) {
        model.showSmoothed(index, estimate.stamp());
      }

      @Override
      public void forecast(Estimate estimate) {
        model.showForecast(estimate.stamp());
      }

      @Override
      public void finish(Estimate last) {
        files.ifPresent(results -> results.copyMembers(last.stamp(), copies -> {}));
      }
    };
  }

  /** Shows an observer the whole of the last state, and nothing else. */
  static Observer ofLastState(TiledModel model, Observer observer) {
    return new Observer() {
      @Override
      public void observe(Cycle cycle) {}

      @Override
      public void finish(Estimate last) {
        observer.finish(model.whole(last));
      }
    };
  }
}
