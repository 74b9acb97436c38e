package io.medley.plugins.equations;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Instructions in succession. They are interpreted a row at a time, until they have done enough
 * work to repay a {@link FusedLoop}. Both give the same bits, so nothing depends on when that is.
 */
final class BasicBlock {
  /** About as long as the JIT needs for a new class, in operations on one member. */
  static final long WORK_BEFORE_COMPILING = 50_000_000;

  /** Starting a loop costs as much as so many members. */
  private static final int LOOP_OVERHEAD = 64;

  private static final int MAX_SHARED = 4096;

  /** Threads, groups and repeats each build their own model, but should warm up one loop. */
  private static final Map<String, BasicBlock> SHARED = new ConcurrentHashMap<>();

  private final Instruction[] instructions;

  // Threads may lose each other's counts, which only delays the compilation.
  private long work;
  private volatile @Nullable Consumer<double[][]> compiled;

  private BasicBlock(List<Instruction> instructions) {
    this.instructions = instructions.toArray(new Instruction[0]);
  }

  /** Cuts instructions into blocks of sums and products, between which the others stand alone. */
  static BasicBlock[] cut(List<Instruction> all) {
    List<BasicBlock> blocks = new ArrayList<>();
    for (int from = 0, to; from < all.size(); from = to) {
      to = from + 1;
      while (to < Math.min(all.size(), from + FusedLoop.MAX_INSTRUCTIONS)
          && FusedLoop.takes(all.get(from))
          && FusedLoop.takes(all.get(to))) {
        to++;
      }
      blocks.add(shared(all.subList(from, to)));
    }
    return blocks.toArray(new BasicBlock[0]);
  }

  private static BasicBlock shared(List<Instruction> instructions) {
    BasicBlock block = new BasicBlock(instructions);
    if (instructions.size() == 1) {
      return block;
    }
    // A record's own hashCode is linked at first use, which would slow every start.
    StringBuilder key = new StringBuilder();
    for (Instruction each : instructions) {
      key.append(each.operation()).append(each.left()).append(' ').append(each.right());
      key.append(' ').append(each.result()).append(' ').append(each.lastReader());
    }
    if (SHARED.size() >= MAX_SHARED) {
      SHARED.clear();
    }
    BasicBlock known = SHARED.putIfAbsent(key.toString(), block);
    return known == null ? block : known;
  }

  void run(double[][] rows) {
    Consumer<double[][]> loop = compiled;
    if (loop != null) {
      loop.accept(rows);
      return;
    }
    for (Instruction instruction : instructions) {
      instruction.run(rows);
    }
    if (instructions.length > 1) {
      work += (long) instructions.length * (LOOP_OVERHEAD + rows[instructions[0].left()].length);
      if (work > WORK_BEFORE_COMPILING) {
        compile();
      }
    }
  }

  private synchronized void compile() {
    if (compiled == null) {
      compiled = FusedLoop.of(List.of(instructions));
    }
  }
}
