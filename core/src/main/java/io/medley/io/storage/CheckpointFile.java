package io.medley.io.storage;

import io.medley.config.error.BadInputException;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;

/**
 * A snapshot on disk, big-endian: "MEDLEYCP", the format version, the counted arrays, the counted
 * texts, and a CRC-32 of all that. Each name, array and text follows its length. It is streamed,
 * because an ensemble can be larger than any array of bytes.
 */
public final class CheckpointFile {
  private static final long MAGIC = 0x4d45444c45594350L;
  private static final int VERSION = 1;
  private static final int FRAME_BYTES = Long.BYTES + 4 * Integer.BYTES;
  private static final int CHUNK = 1024;

  private CheckpointFile() {}

  /** Replaces the file atomically; a durable one also survives a power cut. */
  public static void write(Path file, Snapshot snapshot, boolean durable) {
    Disk.replace(file, durable, out -> write(snapshot, out));
  }

  public static byte[] toBytes(Snapshot snapshot) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      write(snapshot, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Undoes {@link #toBytes}. It takes what a refusal calls the bytes. */
  public static Snapshot fromBytes(byte[] bytes, String source) {
    try {
      DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
      if (!isIntact(new DataInputStream(new ByteArrayInputStream(bytes)), bytes.length)
          || in.readLong() != MAGIC) {
        throw new BadInputException(
            source, "it is truncated or damaged, or Medley did not write it");
      }
      return readContent(in, source, (name, length) -> true);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void write(Snapshot snapshot, OutputStream file) throws IOException {
    CRC32 crc = new CRC32();
    DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(new CheckedOutputStream(file, crc)));
    out.writeLong(MAGIC);
    out.writeInt(VERSION);
    out.writeInt(snapshot.numbers.size());
    ByteBuffer chunk = ByteBuffer.allocate(CHUNK * Double.BYTES);
    for (Map.Entry<String, double[]> entry : snapshot.numbers.entrySet()) {
      double[] values = entry.getValue();
      writeText(entry.getKey(), out);
      out.writeInt(values.length);
      for (int left = values.length; left > 0; left -= CHUNK) {
        int count = Math.min(CHUNK, left);
        chunk.asDoubleBuffer().put(values, values.length - left, count);
        out.write(chunk.array(), 0, count * Double.BYTES);
      }
    }
    out.writeInt(snapshot.texts.size());
    for (Map.Entry<String, String> entry : snapshot.texts.entrySet()) {
      writeText(entry.getKey(), out);
      writeText(entry.getValue(), out);
    }
    out.flush();
    out.writeInt((int) crc.getValue());
    out.flush();
  }

  private static void writeText(String text, DataOutputStream out) throws IOException {
    byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
    out.writeInt(encoded.length);
    out.write(encoded);
  }

  /** Returns the snapshot, or nothing if there is no such file. */
  public static Optional<Snapshot> read(Path file) {
    return read(file, (name, length) -> true);
  }

  /** Reads the texts, and only the arrays that are wanted by their name and length. */
  public static Optional<Snapshot> read(Path file, BiPredicate<String, Integer> wanted) {
    // Opened once, since another process may replace the file between the two passes.
    try (FileChannel channel = FileChannel.open(file)) {
      boolean isIntact = isIntact(fromStart(channel), channel.size());
      DataInputStream in = fromStart(channel);
      if (!isIntact || in.readLong() != MAGIC) {
        throw new BadInputException(
            file,
            "the checkpoint is truncated or damaged. The results are untouched; delete this file"
                + " to run its repeat again from the start");
      }
      return Optional.of(readContent(in, file.toString(), wanted));
    } catch (NoSuchFileException absent) {
      return Optional.empty();
    } catch (IOException e) {
      throw Disk.failure("read", file, e);
    }
  }

  // The checksum comes first, so that a corrupt length never sizes an allocation.
  private static boolean isIntact(DataInputStream in, long size) throws IOException {
    if (size < FRAME_BYTES) {
      return false;
    }
    CRC32 crc = new CRC32();
    for (long left = size - Integer.BYTES; left > 0; left -= CHUNK) {
      crc.update(in.readNBytes((int) Math.min(CHUNK, left)));
    }
    return in.readInt() == (int) crc.getValue();
  }

  private static Snapshot readContent(
      DataInputStream in, String source, BiPredicate<String, Integer> wanted) throws IOException {
    int version = in.readInt();
    if (version > VERSION) {
      throw new BadInputException(
          source, "the checkpoint has format " + version + ", from a newer Medley");
    }
    Snapshot snapshot = new Snapshot();
    ByteBuffer chunk = ByteBuffer.allocate(CHUNK * Double.BYTES);
    for (int arrays = in.readInt(); arrays > 0; arrays--) {
      String name = readText(in);
      int length = in.readInt();
      if (!wanted.test(name, length)) {
        in.skipNBytes((long) length * Double.BYTES);
        continue;
      }
      double[] values = new double[length];
      for (int left = values.length; left > 0; left -= CHUNK) {
        int count = Math.min(CHUNK, left);
        in.readFully(chunk.array(), 0, count * Double.BYTES);
        chunk.asDoubleBuffer().get(values, values.length - left, count);
      }
      snapshot.numbers.put(name, values);
    }
    for (int texts = in.readInt(); texts > 0; texts--) {
      snapshot.texts.put(readText(in), readText(in));
    }
    return snapshot;
  }

  private static String readText(DataInputStream in) throws IOException {
    return new String(in.readNBytes(in.readInt()), StandardCharsets.UTF_8);
  }

  private static DataInputStream fromStart(FileChannel channel) throws IOException {
    return new DataInputStream(
        new BufferedInputStream(Channels.newInputStream(channel.position(0))));
  }
}
