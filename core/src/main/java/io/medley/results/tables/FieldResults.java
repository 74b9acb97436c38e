package io.medley.results.tables;

import io.medley.api.plugin.Workers;
import io.medley.api.result.Cycle;
import io.medley.api.result.Estimate;
import io.medley.api.result.Observer;
import io.medley.api.result.Stamp;
import io.medley.api.table.Calendar;
import io.medley.config.error.Warnings;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.io.field.FieldSink;
import io.medley.io.field.FieldStatistics;
import io.medley.io.field.MemberFiles;
import io.medley.io.field.OpenMembers;
import io.medley.io.field.Piece;
import io.medley.io.field.StatisticsFile;
import io.medley.model.time.Clock;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.Function;

/** Writes the estimates of a run on member files as fields, and its last members as files. */
public final class FieldResults implements Observer, FieldWriter {

  private static final String SMOOTHED = "smoothed.nc";
  private static final String FORECAST = "forecast.nc";

  private final MemberFiles members;
  private final List<Piece> whole;
  private final Function<String, Path> results;
  private final DoubleFunction<MemberFiles> restarts;
  private final Warnings warnings;
  private final Optional<Calendar> calendar;
  private final long every;
  private final boolean writesMembers;
  private final boolean smooths;
  private int forecasts;

  /**
   * Declares its entries of the result folder, whose paths it asks for only when it writes.
   *
   * @param restarts the files that hold the rest of each member's state at a time
   */
  public FieldResults(
      MemberFiles members,
      DoubleFunction<MemberFiles> restarts,
      PipelineSettings settings,
      Clock clock,
      Consumer<String> declare,
      Function<String, Path> results,
      Warnings warnings) {
    this.members = members;
    this.restarts = restarts;
    this.results = results;
    this.warnings = warnings;
    calendar = Optional.of(clock.calendar()).filter(any -> clock.isDated());
    whole = Piece.wholeOf(members.fields());
    every = settings.output().every();
    writesMembers = settings.fit().isEmpty();
    declare.accept(StatisticsFile.ANALYSIS);
    smooths = settings.smoother().isPresent();
    settings.smoother().ifPresent(any -> declare.accept(SMOOTHED));
    settings.forecast().ifPresent(any -> declare.accept(FORECAST));
    if (writesMembers) {
      declare.accept(MemberFolder.NAME);
    }
  }

  /** Returns the figures of all rows. */
  static FieldStatistics figuresOf(Cycle cycle) {
    Estimate estimate = cycle.estimate();
    double[] increment = new double[estimate.mean().length];
    Arrays.setAll(increment, i -> estimate.mean()[i] - cycle.forecast().mean(i));
    return new FieldStatistics(estimate.mean(), estimate.sd(), increment);
  }

  @Override
  public void observe(Cycle cycle) {
    analysis(cycle.index(), cycle.estimate().stamp())
        .ifPresent(sink -> write(sink, figuresOf(cycle)));
  }

  @Override
  public Optional<FieldSink> analysis(long cycle, Stamp stamp) {
    return cycle % every == 0
        ? Optional.of(open(StatisticsFile.ANALYSIS, cycle / every, stamp))
        : Optional.empty();
  }

  @Override
  public void smoothed(long index, Estimate estimate) {
    smoothed(index, estimate.stamp()).ifPresent(sink -> write(sink, estimate));
  }

  @Override
  public Optional<FieldSink> smoothed(long cycle, Stamp stamp) {
    return smooths && cycle % every == 0
        ? Optional.of(open(SMOOTHED, cycle / every, stamp))
        : Optional.empty();
  }

  @Override
  public void forecast(Estimate estimate) {
    write(forecast(estimate.stamp()).orElseThrow(), estimate);
  }

  @Override
  public Optional<FieldSink> forecast(Stamp stamp) {
    return Optional.of(open(FORECAST, forecasts++, stamp));
  }

  private void write(FieldSink sink, Estimate estimate) {
    write(sink, new FieldStatistics(estimate.mean(), estimate.sd(), new double[0]));
  }

  private void write(FieldSink sink, FieldStatistics figures) {
    try (sink) {
      sink.take(whole, figures);
    }
  }

  // A resumed run writes its records again in their places, so the file needs no mark.
  private FieldSink open(String name, long record, Stamp stamp) {
    StatisticsFile.Content content =
        new StatisticsFile.Content(name.equals(StatisticsFile.ANALYSIS), true, calendar);
    StatisticsFile file = new StatisticsFile(members, results.apply(name), content, record == 0);
    return FieldSink.of(
        (pieces, figures) -> file.write(pieces, (int) record, figures),
        () -> {
          try (file) {
            file.stamp((int) record, stamp);
          }
        });
  }

  @Override
  public void finish(Estimate last) {
    if (!writesMembers) {
      return;
    }
    if (last.members().isWeighted()) {
      warnings.warn("the last members have unequal weights, so they are not written as files");
      return;
    }
    copyMembers(
        last.stamp(),
        copies -> {
          try (OpenMembers open = new OpenMembers(copies, true)) {
            long clipped = open.write(whole, last.members().rows());
            if (clipped > 0) {
              warnings.warn(
                  clipped
                      + " values of the last members lie beyond what their files can store, and were cut off");
            }
          }
        });
  }

  /**
   * Copies the members' files of a time into the results, and lets the caller change the copies.
   */
  public void copyMembers(Stamp stamp, Consumer<MemberFiles> change) {
    new MemberFolder(results.apply(""))
        .replace(
            folder ->
                change.accept(members.copy(restarts.apply(stamp.time()), folder, Workers.SERIAL)));
  }
}
