package io.medley.inference.offline;

import io.medley.api.filter.Filter;
import io.medley.api.math.Ensemble;
import io.medley.api.model.Field;
import io.medley.api.plugin.Workers;
import io.medley.api.result.Check;
import io.medley.api.result.Cycle;
import io.medley.api.result.Estimate;
import io.medley.config.pipeline.AnalysisPipeline;
import io.medley.config.pipeline.AnalysisSettings;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Instances;
import io.medley.inference.filtering.Memory;
import io.medley.io.field.MemberFiles;
import io.medley.io.field.Piece;
import io.medley.io.storage.Fingerprint;
import io.medley.io.storage.Snapshot;
import io.medley.model.dynamics.Moments;
import io.medley.model.observation.OutlierGate;
import io.medley.model.observation.Sensor;
import io.medley.model.observation.SensorReading;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** One analysis of member files: checked when it is made, then prepared, and applied in tiles. */
public final class FieldAnalysis {
  private static final String PREDICTED = "predicted";
  private static final String CHOSEN = "chosen";

  private final AnalysisSettings settings;
  private final Workers workers;
  private final AnalysisInputs inputs;
  private final BlockAnalyser analyser;
  private final boolean automatic;
  private final boolean inTiles;
  private final double room;

  /**
   * Refuses a filter that cannot be built, and a state that does not fit in memory.
   *
   * @param builders gives a builder whose extensions are kept in the given instances
   */
  public FieldAnalysis(
      AnalysisPipeline pipeline,
      AnalysisInputs inputs,
      Function<Instances, Builder> builders,
      Workers workers) {
    this.settings = pipeline.settings();
    this.inputs = inputs;
    this.workers = workers;
    analyser = BlockAnalyser.of(members(), builders, settings.seed());
    automatic = settings.filter().typeName().equals("auto");
    inTiles = automatic || analyser.reach(given(), inputs.examplePlaces()).isPresent();
    room = pipeline.root().placing(this::claimMemory);
  }

  /** Returns for how many tiles at once the heap has room. */
  private double claimMemory() {
    Memory memory = new Memory(Memory.available());
    double values = inputs.readings().stream().mapToLong(reading -> reading.sensor().size()).sum();
    memory.claim(
        Memory.ofRows(values, members().size()), "the readings and their predictions: use fewer");
    double before = memory.claimed();
    if (inTiles && inputs.areStencils()) {
      memory.claim(Tiles.bytesOf(members()), "one tile of the state");
    } else {
      memory.claim(
          Memory.ofRows(
              members().fields().stream().mapToDouble(Field::variables).sum(), members().size()),
          "the whole state is held, since only the operator interpolate, and etkf or letkf with no more than radii and an inflation, work tile by tile");
    }
    return (Memory.available() - before) / (memory.claimed() - before);
  }

  private BlockAnalyser.Recipe given() {
    return builder -> builder.build(settings.filter());
  }

  public MemberFiles members() {
    return inputs.members();
  }

  public int readings() {
    return inputs.readings().size();
  }

  /** Tells whether it is analysed tile by tile, and so can be spread over machines. */
  public boolean isInTiles() {
    return inTiles;
  }

  /** Returns how many tiles fit in memory at once. */
  public int lanes() {
    return (int) Math.max(1, room);
  }

  public AnalysisSettings settings() {
    return settings;
  }

  public List<Sensor> sensors() {
    return inputs.sensors();
  }

  /** Reads the members, and returns a row of their predictions for each value of the readings. */
  public double[][] predict() {
    return inputs.predict(workers);
  }

  /** Applies the gate, and chooses the filter if that is left to Medley. */
  public Prepared prepare(double[][] predicted) {
    Prepared prepared = new Prepared(predicted);
    if (automatic) {
      prepared.choice =
          Optional.of(
              AutomaticFilter.choose(prepared.validation(), inputs.examplePlaces().isPresent()));
    }
    return prepared;
  }

  /** Takes up what {@link Prepared#share} gave on another machine. */
  public Prepared restore(Snapshot shared) {
    Prepared prepared = new Prepared(shared.rows(PREDICTED));
    if (automatic) {
      prepared.choice = Optional.of(new Filter.Choice(shared.text(CHOSEN), ""));
    }
    return prepared;
  }

  /** The readings that pass the gate, with their predictions, and the filter. */
  public final class Prepared {
    private final double[][] predicted;
    private final OutlierGate gate;
    private final List<PredictedRow> kept;
    private Optional<Filter.Choice> choice = Optional.empty();

    private Prepared(double[][] predicted) {
      this.predicted = predicted;
      List<PredictedRow> rows = inputs.with(predicted);
      gate =
          settings
              .gate()
              .map(
                  limit ->
                      OutlierGate.apply(inputs.readings(), Residuals.before(rows).scores(), limit))
              .orElse(new OutlierGate(inputs.readings(), List.of(), List.of()));
      kept = PredictedRow.kept(rows, gate.kept());
      if (kept.isEmpty()) {
        throw new IllegalStateException(
            "the gate rejects every reading. Check their unit against the field's");
      }
    }

    public OutlierGate gate() {
      return gate;
    }

    /** Returns the readings that have a value left. */
    public List<SensorReading> readings() {
      return kept.stream().map(PredictedRow::reading).toList();
    }

    public Optional<Filter.Choice> choice() {
      return choice;
    }

    private BlockAnalyser.Recipe filter() {
      return choice.map(own -> BlockAnalyser.Recipe.of(own.settings())).orElse(given());
    }

    private CrossValidation validation() {
      return new CrossValidation(kept, analyser, workers);
    }

    /** Tests the filter on readings that are left out. */
    public List<Check> crossValidate() {
      CrossValidation validation = validation();
      return validation.isPossible()
          ? AnalysisChecks.ofLeftOut(Residuals.before(validation.rows()), validation.test(filter()))
          : List.of(AnalysisChecks.untested());
    }

    public Tiles tiles() {
      return new Tiles(members(), kept, analyser, filter());
    }

    /** Analyses the whole state as one tile, which it hands on. */
    public Cycle analyseWhole(double[][] rows, Consumer<TileResult> result) {
      Block block = Block.of(Piece.wholeOf(members().fields()), members(), rows);
      Cycle cycle = analyser.analyse(filter(), Optional.of(block), kept);
      result.accept(TileResult.of(cycle, block));
      return cycle;
    }

    /** Analyses the predictions alone, which gives the fit and the likelihood. */
    public Cycle analysePredictions() {
      return analyser.analyse(filter(), Optional.empty(), kept);
    }

    /**
     * Returns a cycle's estimate with the predictions that the analysed members make. The analysed
     * predictions are the same, unless bounds have moved the members.
     */
    public Estimate fitted(Cycle cycle, MemberFiles analysed) {
      Estimate estimate = cycle.estimate();
      if (members().fields().stream().noneMatch(field -> members().boundsOf(field).isLimited())) {
        return estimate;
      }
      double[][] fits = new AnalysisInputs(analysed, sensors(), readings()).predict(workers);
      double[][] rows = estimate.members().rows().clone();
      System.arraycopy(fits, 0, rows, rows.length - fits.length, fits.length);
      Moments moments = Moments.of(rows, estimate.members().weights());
      return new Estimate(estimate.stamp(), Ensemble.of(rows), moments.mean(), moments.sd());
    }

    /** Returns what another machine needs beside the pipeline. */
    public Snapshot share() {
      Snapshot shared = new Snapshot();
      shared.putRows(PREDICTED, predicted);
      choice.ifPresent(own -> shared.putText(CHOSEN, own.settings()));
      return shared;
    }

    /** Returns a hash of the readings, their predictions and the times of the members' files. */
    public long fingerprint() {
      long hash = PredictedRow.hash(kept);
      for (MemberFiles.Member member : members().members()) {
        hash = Fingerprint.mix(hash, (double) member.file().toFile().lastModified());
      }
      return hash;
    }
  }
}
