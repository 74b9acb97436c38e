package io.medley.results.folder;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import io.medley.io.storage.CsvFile;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * The cells on their way into a table. Formatting and writing them takes as long as a small
 * filter's analysis, so another thread does that, a block at a time. A short table starts none.
 */
final class CellQueue implements AutoCloseable {
  private static final int FIRST_BLOCK = 128;
  private static final int FULL_BLOCK = 8192;
  private static final int MAX_WAITING_BLOCKS = 8;
  private static final byte[] END_OF_ROW = {};

  private final CsvFile csv;
  private final Deque<Future<?>> waiting = new ArrayDeque<>();
  private final ExecutorService writer =
      new ThreadPoolExecutor(
          0,
          1,
          1,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          task -> new Thread(task, "medley-table"));

  // A cell is a number where it has no text.
  private double[] numbers = new double[FIRST_BLOCK];
  private byte[][] texts = new byte[FIRST_BLOCK][];
  private int size;

  CellQueue(CsvFile csv) {
    this.csv = csv;
  }

  void number(double value) {
    if (size == numbers.length) {
      makeRoom();
    }
    numbers[size++] = value;
  }

  /** Adds a cell that {@link CsvFile#encode} has prepared. */
  void encoded(byte[] cell) {
    if (size == numbers.length) {
      makeRoom();
    }
    texts[size++] = cell;
  }

  void endRow() {
    encoded(END_OF_ROW);
  }

  private void makeRoom() {
    if (size < FULL_BLOCK) {
      numbers = Arrays.copyOf(numbers, 4 * size);
      texts = Arrays.copyOf(texts, 4 * size);
    } else {
      awaitAllBut(MAX_WAITING_BLOCKS - 1);
      waiting.add(writer.submit(takeBlock()));
    }
  }

  private Block takeBlock() {
    Block block = new Block(csv, numbers, texts, size);
    numbers = new double[numbers.length];
    texts = new byte[numbers.length][];
    size = 0;
    return block;
  }

  /** Hands every cell so far to the file, or throws what writing has thrown. */
  void drain() {
    awaitAllBut(0);
    takeBlock().run();
  }

  private void awaitAllBut(int blocks) {
    while (waiting.size() > blocks) {
      try {
        Uninterruptibles.getUninterruptibly(waiting.remove());
      } catch (ExecutionException e) {
        Throwables.throwIfUnchecked(Objects.requireNonNull(e.getCause()));
        throw new IllegalStateException(e);
      }
    }
  }

  @Override
  public void close() {
    try {
      drain();
    } finally {
      writer.shutdownNow();
      Uninterruptibles.awaitTerminationUninterruptibly(writer);
    }
  }

  private record Block(CsvFile csv, double[] numbers, byte[][] texts, int size)
      implements Runnable {
    @Override
    public void run() {
      for (int k = 0; k < size; k++) {
        if (texts[k] == null) {
          csv.number(numbers[k]);
        } else if (texts[k] == END_OF_ROW) {
          csv.endRow();
        } else {
          csv.encoded(texts[k]);
        }
      }
    }
  }
}
