package io.medley.run.setup;

import io.medley.api.math.Covariance;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Spread;
import io.medley.api.model.StateSpace;
import io.medley.api.plugin.ListOrMap;
import io.medley.api.plugin.SettingException;
import io.medley.config.pipeline.EnsembleSettings;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.pipeline.PipelineSettings.Twin;
import io.medley.inference.filtering.Memory;
import io.medley.inference.window.StateInFiles;
import io.medley.io.field.MemberFiles;
import io.medley.io.storage.Fingerprint;
import io.medley.io.table.Tables;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.dynamics.ExactDraws;
import io.medley.model.dynamics.ModelProbe;
import io.medley.model.dynamics.Moments;
import io.medley.model.dynamics.Sampling;
import io.medley.model.prior.EstimatedStart;
import io.medley.model.prior.InitialState;
import io.medley.model.prior.PriorDraws;
import io.medley.model.transform.Range;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The ensemble that a repeat starts from: read from a file, or drawn around a mean or the truth.
 */
public final class InitialEnsemble {

  /** The members are shared out among the hypotheses of which echoes were the target's. */
  private static final int SIZE_IN_CLUTTER = 2000;

  private final EnsembleSettings settings;
  private final Dynamics dynamics;
  private final int variables;
  private final Optional<MemberFile> table;
  private final Sampling sampling;
  private final PriorDraws draws;
  private final EstimatedStart estimatedStart;
  private final Covariance covariance;
  private final Optional<double[]> mean;

  /** How the estimated parameters are drawn, and how the variables' start depends on them. */
  public record Unknowns(PriorDraws draws, EstimatedStart means) {}

  public InitialEnsemble(
      EnsembleSettings settings,
      Dynamics dynamics,
      ModelProbe probe,
      Unknowns unknowns,
      PipelineSettings pipeline,
      Memory memory,
      Optional<MemberFiles> files,
      Tables tables,
      Optional<String> group) {
    this.settings = settings;
    this.dynamics = dynamics;
    this.variables = dynamics.space().variables().size();
    this.table =
        files.isPresent()
            ? Optional.of(read(files.get(), pipeline, memory))
            : settings.file().map(any -> read(tables, pipeline.by(), group));
    this.draws = unknowns.draws;
    this.estimatedStart = unknowns.means;
    boolean twin = pipeline.twin().isPresent();
    if ((!twin || estimatedStart.hasVariances()) && table.isEmpty() && settings.mean().isEmpty()) {
      throw new SettingException(
          "", "give the initial \"mean\" and \"variance\", or a \"file\" of members");
    }
    boolean unitVariance =
        (twin || table.isPresent())
            && settings.covariance().isEmpty()
            && settings.variance().isEmpty();
    this.covariance =
        new Spread(
                unitVariance
                    ? Optional.of(new double[] {1})
                    : settings.variance().map(given -> forEachVariable("variance", given)),
                settings.covariance())
            .resolve("", variables);
    this.mean = settings.mean().map(this::checkMean);
    Optional<Integer> size =
        table
            .map(MemberFile::size)
            .or(settings::size)
            .or(() -> Optional.of(SIZE_IN_CLUTTER).filter(any -> pipeline.hasClutter()));
    this.sampling =
        dynamics.space().variables().areCounts()
            ? Sampling.ofCounts(size)
            : settings.exactMoments()
                    && pipeline.fit().isEmpty()
                    && !(dynamics.model() instanceof StateInFiles)
                ? Sampling.exact(size, dynamics, () -> probe.examine(prior()))
                : Sampling.random(size);
    if (files.isEmpty()) {
      claim(memory, pipeline, members());
    }
  }

  private void claim(Memory memory, PipelineSettings pipeline, int members) {
    memory.claimEnsemble(dynamics.space().dimension() * (pipeline.lag() + 1.0), members);
  }

  private MemberFile read(MemberFiles files, PipelineSettings pipeline, Memory memory) {
    if (files.size() < 2 && pipeline.fit().isEmpty()) {
      throw new SettingException("files", MemberFiles.ONE_MEMBER);
    }
    claim(memory, pipeline, files.size());
    double[][] rows =
        dynamics.model() instanceof StateInFiles model ? model.variablesIn(files) : files.readAll();
    // Models leave values a rounding error beyond a bound, as after each forecast.
    dynamics.space().variables().reflect(rows);
    return new MemberFile(
        files.members().get(0).file(),
        dynamics.space().variables().names(),
        rows,
        Optional.empty());
  }

  public int members() {
    return sampling.members();
  }

  /** Tells whether the members are drawn, so that there could be more of them. */
  public boolean isDrawn() {
    return table.isEmpty();
  }

  public Sampling sampling() {
    return sampling;
  }

  /** Returns roughly where the variables start. */
  private Moments prior() {
    if (table.isPresent()) {
      Ensemble given = Ensemble.of(Arrays.copyOf(table.get().rows(), variables));
      return Moments.of(given.rows(), given.weights());
    }
    double[] sd = new double[variables];
    Arrays.setAll(sd, i -> Math.sqrt(covariance.get(i, i)));
    return new Moments(mean.orElseGet(dynamics.space().variables()::start), sd);
  }

  /**
   * Returns the distribution that it is drawn from.
   *
   * @param drawn members that stand in for it, if the pipeline gives no mean
   */
  public InitialState state(Ensemble drawn) {
    return mean.isPresent()
        ? InitialState.of(dynamics, prior(), covariance, estimatedStart)
        : InitialState.like(dynamics, drawn);
  }

  /** Returns the rows of the variables that start with some spread. */
  public int[] uncertainVariables() {
    double[] sd = prior().sd();
    return IntStream.range(0, variables).filter(i -> sd[i] > 0).toArray();
  }

  public Optional<Fingerprint> fingerprint() {
    return table.map(MemberFile::fingerprint);
  }

  private double[] forEachVariable(String key, ListOrMap<Double> given) {
    return given.forEach(key, dynamics.space().variables().names(), Optional.empty()).stream()
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  private double[] checkMean(ListOrMap<Double> given) {
    double[] full = forEachVariable("mean", given);
    for (int i = 0; i < variables; i++) {
      Range range = dynamics.bounds().range(i);
      if (!range.contains(full[i])) {
        throw new SettingException(
            "mean", "the mean of " + dynamics.space().names().get(i) + " is outside its bounds");
      }
      if (!range.hasRoomFor(full[i], covariance.get(i, i))) {
        throw new SettingException(
            "variance",
            "within its bounds, "
                + dynamics.space().names().get(i)
                + " cannot have that variance at that mean");
      }
    }
    return full;
  }

  private MemberFile read(Tables tables, Optional<String> by, Optional<String> group) {
    if (settings.mean().isPresent()
        || settings.variance().isPresent()
        || settings.covariance().isPresent()) {
      throw new SettingException("file", "give either a file of members or a mean and variance");
    }
    MemberFile file = MemberFile.read(settings, dynamics.space(), tables, by, group);
    List<String> all = dynamics.space().names();
    List<String> names = file.names();
    double[][] rows = file.rows();
    int size = file.size();
    if (size < 2 || settings.size().orElse(size) != size) {
      throw new SettingException(
          "file",
          "has "
              + size
              + " members, but "
              + settings.size().map(wanted -> "size is " + wanted).orElse("2 are needed"));
    }
    for (int k = 0; k < rows.length; k++) {
      Range range = dynamics.bounds().range(k < variables ? k : all.indexOf(names.get(k)));
      if (!Arrays.stream(rows[k]).allMatch(range::contains)) {
        throw new SettingException("file", "a member's " + names.get(k) + " is outside its bounds");
      }
    }
    return file;
  }

  public Ensemble draw(Randomness random) {
    Randomness source =
        sampling.exactPrior() ? new ExactDraws(members(), new double[0][]).within(random) : random;
    return Ensemble.of(rows(dynamics.space(), members(), source));
  }

  /** Starts the truth of a twin experiment too, as one more draw or on the attractor. */
  public Ensemble drawWith(TrueState truth, Twin twin, double start, Randomness random) {
    if (mean.isPresent()) {
      truth.start(rows(truth.space(), 1, random.fork("truth")));
      return draw(random);
    }
    double[] centre = truth.startOnAttractor(start, twin.interval(), twin.runIn(), draws);
    if (table.isPresent()) {
      return draw(random);
    }
    double[][] rows = covariance.draw(members(), random.generator());
    for (int i = 0; i < variables; i++) {
      for (int j = 0; j < members(); j++) {
        rows[i][j] += centre[i];
      }
    }
    dynamics.space().variables().reflect(rows);
    return Ensemble.of(draws.withParameters(rows, dynamics.space(), random));
  }

  private double[][] rows(StateSpace space, int count, Randomness random) {
    if (table.isEmpty()) {
      double[][] rows =
          draws.withParameters(
              PriorDraws.draw(mean.orElseThrow(), covariance, dynamics.bounds(), count, random),
              space,
              random);
      estimatedStart.shift(rows, space, mean.orElseThrow());
      return rows;
    }
    double[][] given = table.get().members(random);
    double[][] rows = draws.withParameters(Arrays.copyOf(given, variables), space, random);
    for (int k = variables; k < given.length; k++) {
      rows[space.names().indexOf(table.get().names().get(k))] = given[k];
    }
    return rows;
  }
}
