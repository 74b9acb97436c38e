package io.medley.plugins.operators;

import io.medley.api.model.StateSpace;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.SettingException;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;

/** Reads some of the variables. */
final class Select extends Pointwise {
  record Settings(
      @Setting(doc = "Names of the variables to read") Optional<List<String>> variables,
      @Setting(doc = "Read one variable in so many instead, from the first", min = 1)
          Optional<Integer> every) {}

  @Inject
  Select(Settings settings, StateSpace space) {
    super(space.variables(), settings.variables(), settings.every());
    if (settings.variables().isEmpty() && settings.every().isEmpty()) {
      throw new SettingException("", "give either \"variables\" or \"every\"");
    }
  }

  @Override
  public double[][] view(double time, double[][] state) {
    return rowsOf(state);
  }
}
