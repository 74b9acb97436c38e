package io.medley.config.pipeline;

import io.medley.api.filter.Scheme;
import io.medley.api.model.Model;
import io.medley.api.model.Parameter;
import io.medley.api.plugin.FormerDefault;
import io.medley.api.plugin.ListOrMap;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.Suggestions;
import io.medley.api.result.Observer;
import io.medley.api.table.Calendar;
import io.medley.config.schema.Part;
import io.medley.config.yaml.Node;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;

/** The keys of a pipeline file. */
public record PipelineSettings(
    @Setting(doc = "A heading for the report; the file's name if omitted") Optional<String> title,
    @Setting(doc = "Run once for each value of this column of the tables") Optional<String> by,
    @Setting(
            doc = "The zone of every time without an offset, such as Europe/Berlin; UTC if omitted")
        Optional<String> timeZone,
    @Setting(
            doc =
                "The calendar of all dates: standard, noleap, all_leap or 360_day; each file's own if omitted")
        Optional<String> calendar,
    @Setting(doc = "Named numbers, fixed or estimated, for the model and all expressions")
        Optional<Map<String, Parameter>> parameters,
    @Setting(doc = "The dynamical system") Part<Model> model,
    @Setting(doc = "Known series, such as rainfall: one table or a list")
        Optional<List<Part<InputSettings>>> inputs,
    @Setting(doc = "Sudden changes of the state, such as doses")
        Optional<List<Part<EventSettings>>> events,
    @Setting(doc = "One sensor, or a list of them") List<Part<SensorSettings>> observations,
    @Setting(doc = "Simulate a truth and observe it, in place of reading files")
        Optional<Part<Twin>> twin,
    @Setting(doc = "The initial ensemble", defaultValue = "{}") Part<EnsembleSettings> ensemble,
    @Setting(doc = "The analysis: a filter or a scheme", defaultValue = "auto") Part<Scheme> filter,
    @Setting(
            doc = "Analyse once in each period of this length, with each reading at its own time",
            above = 0)
        Optional<Double> window,
    @Setting(doc = "How medley fit finds the posterior; medley run ignores it")
        Optional<FitSettings> fit,
    @Setting(doc = "The check of a result by computing it again", defaultValue = "{}")
        ConvergenceSettings convergence,
    @Setting(doc = "A file of true states, to score a run on files") Optional<Truth> truth,
    @Setting(doc = "First observation times that are not scored, in a run on files", min = 0)
        Optional<Long> spinup,
    @Setting(doc = "Reject values more than this many predicted deviations out", above = 0)
        Optional<Double> gate,
    @Setting(
            doc =
                "How far behind the newest reading one may arrive, in model time: for a tracker and for --resume",
            min = 0)
        Optional<Double> late,
    @Setting(
            doc = "How the filter sees bounds and angles; fixed is logarithms for every bound",
            defaultValue = "adaptive")
        @FormerDefault("fixed")
        Coordinates coordinates,
    @Setting(doc = "Also estimate each state from later observations") Optional<Smoother> smoother,
    @Setting(doc = "Run the model on past the last observation") Optional<Forecast> forecast,
    @Setting(doc = "What goes into the result files", defaultValue = "{}") Output output,
    @Setting(doc = "Plugins that see each cycle, and may write tables")
        Optional<List<Part<Observer>>> observers,
    @Setting(doc = "Saving of progress for --resume", defaultValue = "{}") Checkpoint checkpoint,
    @Setting(doc = "What --slurm asks of the cluster for each task") Optional<SlurmSettings> slurm,
    @Setting(
            doc =
                "1.0 or 1.1, to take omitted settings as that release did; --resume sets it for its folders")
        Optional<String> defaults,
    @Setting(doc = "Root of all random numbers", defaultValue = "1") long seed,
    @Setting(doc = "Independent runs to average", defaultValue = "1", min = 1, max = 10_000)
        int repeats,
    @Setting(doc = "Keys to vary, each with a list of values or a mapping of labelled ones")
        Optional<Map<String, Node>> sweep,
    @Setting(doc = "Single cases, beside the sweep or in its place")
        Optional<List<ListedCase>> cases) {

  private static final double DEFAULT_BUDGET = 2e8;

  public PipelineSettings {
    if (defaults.isPresent() && !FormerDefaults.RELEASES.contains(defaults.get())) {
      throw new SettingException(
          "defaults", "the earlier releases are " + String.join(" and ", FormerDefaults.RELEASES));
    }
    timeZone.ifPresent(PipelineSettings::zoneNamed);
    if (calendar.isPresent() && Calendar.named(calendar.get()).isEmpty()) {
      throw new SettingException("calendar", "expected standard, noleap, all_leap or 360_day");
    }
    if (observations.isEmpty()) {
      throw new SettingException("observations", "the list is empty");
    }
  }

  public Optional<ZoneId> zone() {
    return timeZone.map(PipelineSettings::zoneNamed);
  }

  private static ZoneId zoneNamed(String name) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      throw new SettingException(
          "time-zone",
          "\""
              + name
              + "\" is no zone like Europe/Berlin, and no offset like \"+01:00\"."
              + Suggestions.nearest(name, new TreeSet<>(ZoneId.getAvailableZoneIds())));
    }
  }

  /** Tells whether some sensor gives false echoes. */
  public boolean hasClutter() {
    return observations.stream().anyMatch(sensor -> sensor.node().child("clutter").isPresent());
  }

  /** Tells whether the readings are taken in windows, which a fit ignores. */
  public boolean hasWindows() {
    return window.isPresent() && fit.isEmpty();
  }

  /** Returns the smoother's lag; zero if there is none. */
  public int lag() {
    return smoother.map(Smoother::lag).orElse(0);
  }

  /** Tells whether omitted settings are those of release 1.0. */
  public boolean hasFirstDefaults() {
    return defaults.equals(Optional.of(FormerDefaults.FIRST));
  }

  /** Returns the values that a check of convergence may compute. Earlier releases made none. */
  public double budget() {
    return convergence.budget.orElse(defaults.isPresent() ? 0 : DEFAULT_BUDGET);
  }

  public record ConvergenceSettings(
      @Setting(
              doc =
                  "The most values to compute for it, counted as members times variables times intervals; 2e8 if omitted, and 0 for no check",
              min = 0)
          Optional<Double> budget) {}

  public record Twin(
      @Setting(doc = "Time between observations", above = 0) double interval,
      @Setting(doc = "Number of observation times", min = 1) long cycles,
      @Setting(doc = "First cycles that are not scored", defaultValue = "0", min = 0) long spinup,
      @Setting(
              doc = "Intervals to reach the attractor, if there is no ensemble.mean",
              defaultValue = "200",
              min = 0)
          int runIn,
      @Setting(doc = "The truth's model, if it differs; without a type, changes to the filter's")
          Optional<Part<Model>> model) {}

  public record Truth(
      @Setting(doc = "A table with a column for some or all variables") Path file,
      @Setting(doc = TableSettings.TIME) Optional<ListOrMap<String>> time,
      @Setting(doc = "Each variable's column, where the names differ")
          Optional<Map<String, String>> columns,
      @Setting(doc = TableSettings.WHERE) Optional<Map<String, List<String>>> where,
      @Setting(doc = TableSettings.FORMAT) Optional<FileFormat> format)
      implements TableSettings {}

  public record Smoother(
      @Setting(doc = "Later observation times to use", min = 1, max = 10_000) int lag) {}

  public record Forecast(
      @Setting(doc = "Number of times to forecast", min = 1, max = 1_000_000) int steps,
      @Setting(doc = "Time between them; the twin's interval or 1 if omitted", above = 0)
          Optional<Double> interval) {}

  public record Output(
      @Setting(doc = "The variables to write; all if omitted. Scores use all")
          Optional<List<String>> variables,
      @Setting(doc = "Write every k-th of those variables", defaultValue = "1", min = 1) int stride,
      @Setting(doc = "Write every k-th time. Scores use all", defaultValue = "1", min = 1)
          long every,
      @Setting(
              doc = "Quantiles to write beside each mean, such as [0.05, 0.5, 0.95]",
              above = 0,
              below = 1)
          Optional<double[]> quantiles,
      @Setting(doc = "Further values to write: an expression for each, by name")
          Optional<Map<String, String>> derived,
      @Setting(doc = "Also write the states at even times, to trajectory.csv")
          Optional<GridSettings> grid,
      @Setting(
              doc =
                  "In a fit, fill pointwise.csv for ArviZ; if omitted, with up to 1000 observed values")
          Optional<Boolean> pointwise,
      @Setting(doc = "Write the last ensemble to members.csv", defaultValue = "false")
          boolean members,
      @Setting(doc = "Write report.html", defaultValue = "true") boolean report) {}

  public record GridSettings(
      @Setting(doc = "Time between the rows, from the initial time on", above = 0) double every,
      @Setting(doc = "No row is later than this time or date") String until) {}

  public record Checkpoint(
      @Setting(doc = "Seconds between checkpoints", defaultValue = "10", min = 0) double seconds) {}

  public record ListedCase(
      @Setting(doc = "Its name; cases with one label make one line in the report") String label,
      @Setting(doc = "Keys and the values that they take") Map<String, Node> set,
      @Setting(doc = "Draw it as a horizontal line", defaultValue = "false") boolean limit) {}
}
