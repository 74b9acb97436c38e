package io.medley.verdict;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The checks of a repeat, or of several together.
 *
 * @param checks none if nothing was checked, as in a sweep or a run that failed
 * @param notes how many warnings the cycles gave
 */
public record Verdict(List<Check> checks, long notes) {
  public static final Verdict NONE = new Verdict(List.of(), 0);

  /** Chance fails a sound repeat now and then, but not this share of them. */
  private static final double SHARE_OF_REPEATS = 0.25;

  public boolean isPassed() {
    return checks.stream().allMatch(Check::isPassed);
  }

  /** Sums it up in a sentence or two. */
  public String text() {
    long failed = checks.stream().filter(check -> !check.isPassed()).count();
    String sentence =
        failed == 0
            ? "The run's checks of itself found nothing wrong."
            : "The result may be wrong: it fails "
                + failed
                + " of its "
                + checks.size()
                + " checks.";
    return sentence
        + (notes == 0 ? "" : " notes.csv has " + notes + (notes == 1 ? " warning." : " warnings."));
  }

  /** Returns the verdict on the repeats of one experiment. */
  public static Verdict ofRepeats(List<Verdict> repeats) {
    return combine(repeats, SHARE_OF_REPEATS, "repeats", index -> "repeat " + (index + 1));
  }

  /** Returns the verdict on groups, each of which is a result by itself. */
  public static Verdict ofGroups(List<Verdict> groups, IntFunction<String> names) {
    return combine(groups, 0, "groups", index -> "group " + names.apply(index));
  }

  private static Verdict combine(
      List<Verdict> all, double share, String plural, IntFunction<String> label) {
    int[] checked =
        IntStream.range(0, all.size()).filter(k -> !all.get(k).checks.isEmpty()).toArray();
    if (all.size() == 1 || checked.length == 0) {
      return all.get(0);
    }
    List<Check> checks = new ArrayList<>();
    for (int c = 0; c < all.get(checked[0]).checks.size(); c++) {
      int question = c;
      int[] failed =
          Arrays.stream(checked).filter(k -> !all.get(k).checks.get(question).isPassed()).toArray();
      String count = " of " + checked.length + " " + plural;
      Check first = all.get(failed.length > 0 ? failed[0] : checked[0]).checks.get(question);
      checks.add(
          failed.length == 0 || failed.length < share * checked.length
              ? Check.passed(
                  first.name(), "This holds in " + (checked.length - failed.length) + count + ".")
              : new Check(
                  first.name(),
                  "In "
                      + failed.length
                      + count
                      + ", such as "
                      + label.apply(failed[0])
                      + ": "
                      + first.finding(),
                  first.advice()));
    }
    return new Verdict(checks, all.stream().mapToLong(Verdict::notes).sum());
  }
}
