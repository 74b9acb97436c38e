package io.medley.run.execution;

import io.medley.config.error.BadInputException;
import io.medley.inference.filtering.Assimilation;
import io.medley.io.storage.AppendOnlyFile;
import io.medley.io.storage.Disk;
import io.medley.io.storage.Fingerprint;
import io.medley.io.storage.Snapshot;
import io.medley.model.forcing.AfterEvents;
import io.medley.model.observation.Batch;
import io.medley.model.observation.FileSource;
import io.medley.model.observation.ObservationSource;
import io.medley.model.observation.SensorReading;
import io.medley.run.setup.Experiment;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * All that a repeat has read, so that --resume can refuse files that have changed. Observations are
 * logged in a file of their own: for each time or window, the time, a hash of its rows and a hash
 * of its truth, 8 bytes each. Other files have a fingerprint in the checkpoint.
 */
final class UsedFiles implements AutoCloseable {
  private static final String KEY = "fingerprint/";
  private static final int ENTRY_BYTES = 24;
  private static final int MAX_FAULTS = 50;
  private static final String CHANGED = " has changed since it was used";
  private static final String ADVICE =
      ". Only later rows can be added to a run; start again with --force";

  private final List<Fingerprint> fingerprints;
  private final Optional<AppendOnlyFile> rows;
  private final ByteBuffer entry = ByteBuffer.allocate(ENTRY_BYTES);

  /** Opens the record of a repeat that has come so many cycles. */
  UsedFiles(Experiment experiment, RepeatStore store, long cycles, AppendOnlyFile.Opener files) {
    fingerprints = experiment.fingerprints();
    rows =
        experiment.source().files().isPresent()
            ? Optional.of(files.open(store.usedRows(), cycles * ENTRY_BYTES))
            : Optional.empty();
  }

  /** Refuses files that have changed in what a snapshot has used of them. It changes nothing. */
  static void verify(Experiment experiment, RepeatStore store, Snapshot saved) {
    experiment
        .source()
        .again()
        .ifPresent(source -> replay(store, Assimilation.savedCycles(saved), source));
    for (Fingerprint fingerprint : experiment.fingerprints()) {
      String key = KEY + fingerprint.key();
      // Release 1.0 took none.
      if (saved.has(key) && !fingerprint.matches(saved.text(key), Assimilation.savedTime(saved))) {
        throw new BadInputException(
            fingerprint.file(), "what the run has read of it" + CHANGED + ADVICE);
      }
    }
  }

  static boolean hasFingerprints(Snapshot saved) {
    return saved.hasTextBelow(KEY);
  }

  /** Moves a source of files past the times that a snapshot has used. */
  static void skip(Experiment experiment, RepeatStore store, Snapshot saved) {
    if (experiment.source().files().isPresent()) {
      replay(store, Assimilation.savedCycles(saved), experiment.source());
    }
  }

  boolean hasObservations() {
    return rows.isPresent();
  }

  void add(Batch batch) {
    if (rows.isPresent()) {
      entry.clear().putDouble(batch.time()).putLong(hash(batch)).putLong(truthHash(batch));
      rows.get().write(entry.array());
    }
  }

  void save(Snapshot snapshot, double time, boolean durable) {
    rows.ifPresent(record -> record.flush(durable));
    for (Fingerprint fingerprint : fingerprints) {
      snapshot.putText(KEY + fingerprint.key(), fingerprint.take(time));
    }
  }

  /** Reads a source past the times that were used, and refuses it if their rows have changed. */
  private static void replay(RepeatStore store, long times, ObservationSource batches) {
    FileSource source = batches.files().orElseThrow();
    try (DataInputStream used =
        new DataInputStream(store.usedRows(times * ENTRY_BYTES).openBufferedStream())) {
      for (long k = 0; k < times; k++) {
        Batch batch = compare(used.readDouble(), used.readLong(), batches.next(), source);
        if (used.readLong() != truthHash(batch)) {
          throw new BadInputException(
              source.truthFault("the truth at " + batch.stamp().label() + CHANGED + ADVICE));
        }
      }
    } catch (IOException e) {
      throw Disk.failure("read", store.usedRows(), e);
    }
  }

  private static Batch compare(double time, long hash, Optional<Batch> now, FileSource source) {
    if (now.isEmpty() || now.get().time() > time) {
      throw new BadInputException(
          source.fault(
              "the row for "
                  + source.clock().stamp(time).label()
                  + " was used and is now gone"
                  + ADVICE));
    }
    Batch batch = now.get();
    if (batch.time() < time || hash(batch) != hash) {
      String change = batch.time() < time ? " is new, but later times were already used" : CHANGED;
      String cause =
          "the observation at "
              + batch.stamp().label()
              + change
              + ADVICE
              + ", and let \"late\" say how far behind the newest row one may arrive";
      throw new BadInputException(
          batch.readings().isEmpty()
              ? List.of(source.fault(cause))
              : batch.readings().stream()
                  .limit(MAX_FAULTS)
                  .map(reading -> source.fault(reading, cause))
                  .toList());
    }
    return batch;
  }

  private static long truthHash(Batch batch) {
    return batch.truth().isPresent() ? Fingerprint.mix(0, batch.truth().get()) : 0;
  }

  private static long hash(Batch batch) {
    long hash = 0;
    for (Batch part : batch.parts()) {
      hash = Fingerprint.mix(hash, part.time(), part.readings().size());
    }
    for (SensorReading reading : batch.readings()) {
      hash = Fingerprint.mix(hash, reading.values());
      hash = Fingerprint.mix(hash + reading.sensor().offset(), reading.sds().orElse(new double[0]));
      // Release 1.0 had neither of these, and its rows keep their hashes.
      if (reading.cells().length > 0) {
        hash = Fingerprint.mix(hash, reading.cells());
      }
      if (reading.sensor().operator() instanceof AfterEvents after) {
        hash = after.mix(hash);
      }
      if (reading.isCensored()) {
        double[] signs = new double[reading.values().length];
        Arrays.setAll(signs, i -> reading.censoring(i).sign().hashCode());
        hash = Fingerprint.mix(hash, signs);
      }
    }
    return hash;
  }

  @Override
  public void close() {
    rows.ifPresent(AppendOnlyFile::close);
  }
}
