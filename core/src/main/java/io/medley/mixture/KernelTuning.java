package io.medley.mixture;

import io.medley.api.kernel.KernelFamily;
import io.medley.api.math.Randomness;
import io.medley.api.plugin.Stateful;
import java.util.List;

/** A way to choose the kernels' parameters theta at each analysis. */
interface KernelTuning extends Stateful {
  /** Chooses theta for one forecast and observation. */
  TunedKernel choose(KernelFamily kernels, MixtureUpdate update, Randomness random);

  /** Returns the names of {@link TunedKernel#diagnostics}. */
  List<String> diagnostics();
}
