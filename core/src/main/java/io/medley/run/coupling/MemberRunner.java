package io.medley.run.coupling;

import io.medley.api.plugin.Workers;
import io.medley.config.error.Warnings;
import io.medley.io.storage.Decimals;
import io.medley.io.storage.Disk;
import io.medley.run.launch.AdaptiveTimeout;
import io.medley.run.launch.Launcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Has the program run all members over one interval. */
record MemberRunner(FilesModel.Settings settings, MemberFolders folders, Workers workers) {
  private static final String SCRIPT = "medley.command";

  /** Runs each member until it has got through, or has no attempt left. */
  void complete(List<MemberRun> runs) {
    workers.forEach(runs.size(), j -> runs.get(j).recover());
    AdaptiveTimeout limit = new AdaptiveTimeout(settings.timeout());
    for (int round = 0; round <= settings.retries(); round++) {
      List<MemberRun> open = runs.stream().filter(run -> !run.hasFinished()).toList();
      if (open.isEmpty()) {
        return;
      }
      if (round > 0) {
        String cause = open.get(0).failure();
        Warnings.log()
            .warn("trying again, for {} of {} members: {}", open.size(), runs.size(), cause);
      }
      workers.forEach(open.size(), j -> open.get(j).prepare());
      Launcher launcher = folders.workspace().place().launcher();
      launcher.run(command(open), open.stream().map(MemberRun::folder).toList(), limit);
      workers.forEach(open.size(), j -> open.get(j).collect());
    }
  }

  /** Returns the warnings of completed runs, or throws if too many have failed. */
  List<String> report(List<MemberRun> runs, double to) {
    List<String> warnings = new ArrayList<>();
    long finished = runs.stream().filter(MemberRun::hasFinished).count();
    Optional<String> failure =
        runs.stream().filter(run -> !run.hasFinished()).map(MemberRun::failure).findFirst();
    String count =
        (runs.size() - finished)
            + " of "
            + runs.size()
            + " members failed on the way to the time "
            + Decimals.format(to);
    if (failure.isPresent()
        && (finished < 2 || (double) finished / runs.size() < settings.leastShare())) {
      throw new IllegalStateException(
          count + ", which is more than least-share allows: " + failure.get());
    }
    failure.ifPresent(
        cause -> warnings.add(count + ", and were replaced from the others: " + cause));
    List<MemberRun> idle = runs.stream().filter(MemberRun::wasIdle).toList();
    if (!idle.isEmpty()) {
      // A steady state looks the same, so these are not taken for failures.
      warnings.add(
          String.format(
              "the program left the fields in %s as they were for %s of %s members, such as member %s, on the way to the time %s; it must write the new state there, or exit with a status other than 0",
              settings.state(),
              idle.size(),
              runs.size(),
              idle.get(0).restart().member() + 1,
              Decimals.format(to)));
    }

    return warnings;
  }

  /** A job array has one command, so members whose commands differ each get theirs in a script. */
  private List<String> command(List<MemberRun> runs) {
    List<List<String>> commands =
        runs.stream().map(run -> Placeholders.fill(settings.command(), run.values())).toList();
    // sbatch would cut a command at a lone colon, with which mpirun joins several programs.
    if (Set.copyOf(commands).size() == 1 && !commands.get(0).contains(":")) {
      return commands.get(0);
    }
    for (int j = 0; j < runs.size(); j++) {
      String words =
          commands.get(j).stream()
              .map(word -> "'" + word.replace("'", "'\\''") + "'")
              .collect(Collectors.joining(" "));
      Disk.replace(runs.get(j).folder().path().resolve(SCRIPT), "exec " + words + "\n");
    }
    return List.of("/bin/sh", SCRIPT);
  }
}
