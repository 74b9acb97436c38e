package io.medley.contract;

/** An unmet requirement: what was seen, and how to mend it. */
final class ContractViolation extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String advice;

  ContractViolation(String seen, String advice) {
    super(seen);
    this.advice = advice;
  }

  static void throwUnless(boolean holds, String seen, String advice) {
    if (!holds) {
      throw new ContractViolation(seen, advice);
    }
  }

  String advice() {
    return advice;
  }
}
