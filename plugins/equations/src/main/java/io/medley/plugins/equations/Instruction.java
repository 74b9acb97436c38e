package io.medley.plugins.equations;

/**
 * One operation on a program's rows, which are numbered as its nodes are.
 *
 * @param lastReader the last node that reads the result, or more than any if it is an output
 */
record Instruction(Operation operation, int left, int right, int result, int lastReader) {
  void run(double[][] rows) {
    operation.apply(rows[left], rows[right], rows[result]);
  }
}
