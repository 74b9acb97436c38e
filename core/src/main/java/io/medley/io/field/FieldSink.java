package io.medley.io.field;

import java.util.List;
import java.util.function.BiConsumer;

/** Takes the statistics of one time piece by piece, from any thread, until it is closed. */
public interface FieldSink extends AutoCloseable {
  void take(List<Piece> pieces, FieldStatistics figures);

  @Override
  void close();

  /** Returns the sink that two actions make. */
  static FieldSink of(BiConsumer<List<Piece>, FieldStatistics> take, Runnable close) {
    return new FieldSink() {
      @Override
      public void take(List<Piece> pieces, FieldStatistics figures) {
        take.accept(pieces, figures);
      }

      @Override
      public void close() {
        close.run();
      }
    };
  }
}
