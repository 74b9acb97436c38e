package io.medley.run.execution;

import io.medley.config.error.BadInputException;
import io.medley.config.pipeline.CheckedPipeline;
import io.medley.config.pipeline.Pipeline;
import io.medley.config.pipeline.Sweep;
import io.medley.results.folder.JobResult;
import io.medley.results.folder.RepeatKey;
import io.medley.run.wiring.Host;
import io.medley.run.wiring.Wiring;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/**
 * Numbers a pipeline's jobs from 1: each case of a sweep, and within it each group of {@code by}.
 */
public final class Cases {
  private static final String TABLE_KEYS =
      "(observations|inputs|events)(\\.[0-9]+)?(\\.(file|where|format).*)?";

  private final Pipeline pipeline;

  /** The first repeat of each group, which has the hash of its name. */
  private final List<RepeatKey> groups;

  private final boolean isPopulation;

  Cases(Pipeline pipeline, Host host) {
    this.pipeline = pipeline;
    CheckedPipeline first =
        pipeline.sweep().map(sweep -> pipeline.check(sweep.get(1))).orElseGet(pipeline::check);
    Set<String> names = new LinkedHashSet<>();
    if (first.root().node().child("by").isPresent()) {
      names.addAll(Wiring.groups(first, host));
      // Another case may read another file or other rows, and so have further groups.
      for (Sweep.Case other :
          pipeline.sweep().map(all -> all.varying(TABLE_KEYS)).orElse(List.of())) {
        names.addAll(Wiring.groups(pipeline.check(other), host));
      }
    }
    isPopulation = first.firstShared().isPresent();
    if (isPopulation && pipeline.sweep().isPresent()) {
      throw new BadInputException(
          first
              .firstShared()
              .orElseThrow()
              .fault("a sweep takes each group by itself. Fit each case in turn, with --set"));
    }
    groups =
        names.isEmpty()
            ? List.of(RepeatKey.ONLY)
            : names.stream()
                .map(name -> new RepeatKey(OptionalInt.empty(), Optional.of(name), 1))
                .toList();
    if ((long) pipeline.sweep().map(Sweep::size).orElse(0) * groups.size() > Sweep.MAX_CASES) {
      throw first
          .root()
          .refusal("by", "the cases times the groups are more than the limit of 100,000");
    }
  }

  /** Tells whether the groups share unknowns, and so make one fit. */
  boolean isPopulation() {
    return isPopulation;
  }

  public int size() {
    return pipeline.sweep().map(Sweep::size).orElse(1) * groups.size();
  }

  public Optional<Sweep.Case> sweepCase(int job) {
    return pipeline.sweep().map(sweep -> sweep.get(caseNumber(job)));
  }

  private int caseNumber(int job) {
    return (job - 1) / groups.size() + 1;
  }

  public Optional<String> group(int job) {
    return groupOf(job).group();
  }

  private RepeatKey groupOf(int job) {
    return groups.get((job - 1) % groups.size());
  }

  /** Returns a name for messages, which is empty for the only job. */
  public String describe(int job) {
    return JobResult.describe(sweepCase(job), group(job));
  }

  CheckedPipeline check(int job) {
    return sweepCase(job).map(pipeline::check).orElseGet(pipeline::check);
  }

  RepeatKey key(int job, int repeat) {
    OptionalInt number =
        pipeline.sweep().isPresent() ? OptionalInt.of(caseNumber(job)) : OptionalInt.empty();
    return new RepeatKey(number, group(job), repeat, groupOf(job).groupHash());
  }
}
