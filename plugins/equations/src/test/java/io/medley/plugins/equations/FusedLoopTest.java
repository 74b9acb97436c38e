package io.medley.plugins.equations;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.api.math.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class FusedLoopTest {
  private static final int GIVEN = 3;
  private static final List<Operation> ARITHMETIC =
      List.of(Operation.ADD, Operation.SUBTRACT, Operation.MULTIPLY);

  @Property(tries = 50, seed = "1")
  void givesTheBitsOfTheInterpreter(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = FusedLoop.MAX_INSTRUCTIONS) int count) {
    Random random = new Random(seed);
    List<Instruction> instructions = new ArrayList<>();
    int last = GIVEN + count - 1;
    for (int n = GIVEN; n <= last; n++) {
      int lastReader = n == last || random.nextBoolean() ? last + 1 : last;
      Operation operation = ARITHMETIC.get(random.nextInt(ARITHMETIC.size()));
      instructions.add(
          new Instruction(operation, random.nextInt(n), random.nextInt(n), n, lastReader));
    }
    double[][] interpreted = Rows.normal(last + 1, 11, random);
    double[][] fused = Rows.copy(interpreted);

    instructions.forEach(each -> each.run(interpreted));
    FusedLoop.of(instructions).accept(fused);

    for (Instruction each : instructions) {
      if (each.lastReader() > last) {
        assertThat(Arrays.equals(fused[each.result()], interpreted[each.result()])).isTrue();
      }
    }
  }

  /** Its rows are used again, and a sine and its length cut its arithmetic into several blocks. */
  @Test
  void aProgramGivesTheSameBeforeAndAfterItIsCompiled() {
    Graph graph = new Graph();
    int x = graph.row(0);
    int y = graph.row(1);
    int first = graph.times(graph.minus(x, y), graph.plus(graph.time(), graph.constant(2)));
    int second = graph.apply(Operation.SIN, graph.over(first, y));
    for (int k = 0; k < 150; k++) {
      second = graph.minus(graph.times(second, graph.constant(0.5)), k % 2 == 0 ? x : first);
    }
    Program program = new Program(graph, new int[] {second, first, y});
    double[][] given = Rows.normal(2, 1000, new Random(1));
    double[][] expected = new double[3][1000];
    for (int j = 0; j < 1000; j++) {
      expected[1][j] = (given[0][j] - given[1][j]) * 2.25;
      expected[0][j] = Math.sin(expected[1][j] / given[1][j]);
      for (int k = 0; k < 150; k++) {
        expected[0][j] = expected[0][j] * 0.5 - (k % 2 == 0 ? given[0][j] : expected[1][j]);
      }
    }
    expected[2] = given[1];

    for (long work = 0; work < 2 * BasicBlock.WORK_BEFORE_COMPILING; work += 100 * 1000) {
      assertThat(Arrays.deepEquals(program.evaluate(0.25, given), expected)).isTrue();
    }
  }
}
