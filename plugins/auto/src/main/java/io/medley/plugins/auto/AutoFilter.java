package io.medley.plugins.auto;

import io.medley.api.filter.Analysis;
import io.medley.api.filter.Filter;
import io.medley.api.filter.Problem;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.observation.Observation;
import io.medley.api.plugin.Extensions;
import io.medley.api.plugin.FormerDefault;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.SettingException;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;

/** Delegates to the filter that {@link SelectionRules} chooses. */
final class AutoFilter implements Filter {
  record Settings(
      @Setting(
              doc =
                  "With estimated parameters and ample members, use no inflation and recover only from a lasting loss",
              defaultValue = "true")
          @FormerDefault("false")
          boolean spareParameters,
      @Setting(
              doc = "With a nonlinear operator, set the Kalman filter's temper",
              defaultValue = "true")
          @FormerDefault("false")
          boolean temper) {}

  private final Choice choice;
  private final Filter chosen;

  @Inject
  AutoFilter(Settings settings, Problem problem, Extensions extensions) {
    Choice plain = SelectionRules.choose(problem, settings.spareParameters());
    choice = settings.temper() ? SelectionRules.tempered(plain) : plain;
    try {
      chosen = extensions.create(Filter.class, choice.settings());
    } catch (SettingException e) {
      throw new SettingException("", "auto chose " + choice.settings() + ": " + e.getMessage());
    }
  }

  @Override
  public Analysis analyse(Ensemble forecast, Observation observation, Randomness random) {
    return chosen.analyse(forecast, observation, random);
  }

  @Override
  public List<String> diagnostics() {
    return chosen.diagnostics();
  }

  @Override
  public Optional<Choice> choice() {
    return Optional.of(choice);
  }
}
