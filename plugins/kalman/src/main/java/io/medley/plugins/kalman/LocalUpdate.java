package io.medley.plugins.kalman;

import io.medley.api.plugin.Workers;
import io.medley.plugins.kalman.learning.TiledLikelihood;
import io.medley.plugins.kalman.local.Patch;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/**
 * The localized Kalman update: the variables patch by patch, then the estimated parameters.
 *
 * @param variables the number of rows before the parameters'
 */
public record LocalUpdate(
    Innovations innovations,
    Patch[] patches,
    TiledLikelihood likelihood,
    int variables,
    Workers workers)
    implements KalmanUpdate {

  @Override
  public double logLikelihood() {
    return innovations.logLikelihood(likelihood.misfit());
  }

  @Override
  public void perturb(CentredEnsemble members, RandomGenerator random) {
    double[][] perturbed = innovations.perturbed(random);
    update(members, patch -> patch.perturb(perturbed));
  }

  @Override
  public void transform(CentredEnsemble members) {
    update(members, PatchUpdate::transform);
  }

  @Override
  public void undo(CentredEnsemble members) {
    updateVariables(members, PatchUpdate::undo);
  }

  @Override
  public void transformAndRotate(CentredEnsemble members, RandomGenerator random) {
    transform(members);
    members.rotate(random, workers);
  }

  private void update(CentredEnsemble members, Consumer<PatchUpdate> form) {
    updateVariables(members, form);
    if (members.dimension() > variables) {
      ParameterUpdate.apply(members.parameters(variables), this);
    }
  }

  private void updateVariables(CentredEnsemble members, Consumer<PatchUpdate> form) {
    workers.forEach(
        patches.length,
        p -> {
          if (patches[p].observations().length > 0) {
            form.accept(new PatchUpdate(patches[p], members, innovations));
          }
        });
  }
}
