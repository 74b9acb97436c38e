package io.medley.inference.window;

import io.medley.api.observation.Stencil;
import io.medley.model.dynamics.FallibleModel;
import java.util.List;

/** A model that is not stopped at the readings, but leaves its states at their times in files. */
public interface RecordingModel extends FallibleModel {
  /** Forgets what it has recorded, and takes the times that will be asked for next. */
  void record(double[] times);

  /** Returns a row of members for each stencil, at the time that stands in the same place. */
  double[][] predict(List<Stencil> stencils, double[] times);

  /** Returns a row of members for each variable. */
  double[][] variablesAt(double time);
}
