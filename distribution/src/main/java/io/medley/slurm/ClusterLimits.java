package io.medley.slurm;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the cluster's configuration allows.
 *
 * @param arraySize the most tasks in one array
 * @param jobs the most tasks that the controller holds at once
 */
record ClusterLimits(int arraySize, int jobs) {
  private static final int DEFAULT_ARRAY_SIZE = 1001;

  static ClusterLimits ask() throws SlurmException {
    // scontrol takes one cluster, and does not know the name "all".
    List<String> first =
        RemoteClusters.requested().stream().filter(name -> !name.equals("all")).limit(1).toList();
    return parse(
        SlurmCommands.run(
            RemoteClusters.address(List.of("scontrol", "show", "config"), first).get(0)));
  }

  static ClusterLimits parse(String config) {
    return new ClusterLimits(
        Math.min(
            number(config, "MaxArraySize", DEFAULT_ARRAY_SIZE),
            number(config, "max_array_tasks", Integer.MAX_VALUE)),
        number(config, "MaxJobCount", Integer.MAX_VALUE));
  }

  private static int number(String config, String key, int otherwise) {
    Matcher found = Pattern.compile("\\b" + key + " *= *(\\d{1,9})").matcher(config);
    return found.find() ? Integer.parseInt(found.group(1)) : otherwise;
  }
}
