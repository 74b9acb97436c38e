package io.medley.config.pipeline;

import io.medley.api.plugin.Setting;
import io.medley.api.plugin.SettingException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What each task asks of Slurm. People share pipelines, so only {@code options}, which needs the
 * user's consent, can start a program or name a file.
 */
public record SlurmSettings(
    @Setting(doc = "The partition; the cluster's default if omitted") Optional<String> partition,
    @Setting(doc = "Time limit of a task: minutes, h:mm:ss or days-h:mm:ss") Optional<String> time,
    @Setting(
            doc =
                "Memory of a task on each node, such as 800M or 4G; three quarters go to the Java heap")
        Optional<String> memory,
    @Setting(doc = "Cases that one task computes", defaultValue = "1", min = 1) int casesPerTask,
    @Setting(doc = "Tiles of an analysis that one task computes", defaultValue = "20", min = 1)
        int tilesPerTask,
    @Setting(doc = "Processors and threads of a task", defaultValue = "1", min = 1, max = 4096)
        int cpus,
    @Setting(doc = "The account to charge") Optional<String> account,
    @Setting(doc = "The quality of service") Optional<String> qos,
    @Setting(doc = "Features that a node must have") Optional<String> constraint,
    @Setting(doc = "The reservation to run in") Optional<String> reservation,
    @Setting(doc = "Nodes of one member of the model files", min = 1) Optional<Integer> nodes,
    @Setting(
            doc = "MPI tasks of one such member, each with its cpus; one a node if omitted",
            min = 1)
        Optional<Integer> tasks,
    @Setting(doc = "The most tasks of the arrays that run at once", min = 1)
        Optional<Integer> throttle,
    @Setting(doc = "Further options of sbatch, such as [--gres=gpu:1]; needs --allow-external")
        Optional<List<String>> options) {

  public static final int MIN_MEGABYTES = 128;

  /** The options that Medley sets itself or cannot work with, and why. */
  private static final Map<String, String> RESERVED =
      Map.of(
          "array", "Medley sizes the arrays; to throttle them, set slurm.throttle",
          "job-name", "Medley finds its tasks by their name",
          "output", "Medley reads each task's log in the result folder",
          "wrap", "Medley gives the script",
          "wait", "Medley follows the tasks itself",
          "quiet", "Medley needs the job's id",
          "test-only", "Medley needs the job's id");

  public SlurmSettings {
    options.ifPresent(all -> all.forEach(SlurmSettings::requireOption));
    if (nodes.orElse(1) > tasks.orElse(Integer.MAX_VALUE)) {
      throw new SettingException("tasks", "must be at least as many as the nodes");
    }
    requireName("partition", partition);
    requireName("account", account);
    requireName("qos", qos);
    requireName("reservation", reservation);
    require("constraint", constraint, "[\\w.,:&|*()\\[\\]+-]+", "features, such as intel&avx2");
    require(
        "time", time, "(\\d{1,4}-)?\\d{1,6}(:\\d{1,2}){0,2}", "minutes, h:mm:ss or days-h:mm:ss");
    if (memory.isPresent() && megabytes(memory.get()) < MIN_MEGABYTES) {
      throw new SettingException("memory", "Java needs at least " + MIN_MEGABYTES + "M");
    }
  }

  /** Returns the settings of a pipeline that has none. */
  public static SlurmSettings defaults() {
    Optional<String> none = Optional.empty();
    return new SlurmSettings(
        none,
        none,
        none,
        1,
        20,
        1,
        none,
        none,
        none,
        none,
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        Optional.empty());
  }

  /** Refuses a word that is no long option of sbatch, or that would keep Medley from its tasks. */
  public static void requireOption(String option) {
    Matcher parts = Pattern.compile("--([a-z][a-z-]*)(=.*)?").matcher(option);
    if (!parts.matches()) {
      throw new SettingException(
          "options", "give each option in its long form and as one word, such as --gres=gpu:1");
    }
    // sbatch takes the start of a name for the whole.
    for (Map.Entry<String, String> reserved : new TreeMap<>(RESERVED).entrySet()) {
      if (reserved.getKey().startsWith(parts.group(1))) {
        throw new SettingException(
            "options", "--" + reserved.getKey() + " cannot be given: " + reserved.getValue());
      }
    }
  }

  public Optional<Long> megabytes() {
    return memory.map(SlurmSettings::megabytes);
  }

  private static long megabytes(String size) {
    Matcher parts =
        Pattern.compile("(\\d{1,9}(?:\\.\\d+)?) ?([MGT])I?B?")
            .matcher(size.toUpperCase(Locale.ROOT));
    if (!parts.matches()) {
      throw new SettingException("memory", "expected a size with its unit, such as 800M or 4G");
    }
    return Math.round(
        Double.parseDouble(parts.group(1)) * Math.pow(1024, "MGT".indexOf(parts.group(2))));
  }

  private static void requireName(String key, Optional<String> value) {
    require(key, value, "\\w[\\w.,:@+-]*", "a name of letters, digits and _.,:@+-");
  }

  private static void require(String key, Optional<String> value, String form, String expected) {
    if (value.isPresent() && !value.get().matches(form)) {
      throw new SettingException(key, "expected " + expected);
    }
  }
}
