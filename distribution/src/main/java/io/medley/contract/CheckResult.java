package io.medley.contract;

import java.util.List;

/**
 * How an extension fared in one test.
 *
 * @param details what was seen and how to mend it, a line each
 */
public record CheckResult(Status status, String requirement, List<String> details) {
  /** Whether it passed. */
  public enum Status {
    PASSED,
    FAILED,
    SKIPPED
  }
}
