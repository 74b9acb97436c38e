package io.medley.io.storage;

import io.medley.config.error.BadInputException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** A buffered, append-only file. A checkpoint needs only its length to roll it back. */
public final class AppendOnlyFile implements AutoCloseable {
  private static final int FIRST_BUFFER = 1 << 10;
  private static final int FULL_BUFFER = 1 << 16;

  private final Path path;
  private final CRC32 checksum;

  /** Null while the buffer holds all of it. */
  private @Nullable RandomAccessFile file;

  private long written;

  // Open to CsvFile, which formats numbers straight into the buffer.
  byte[] buffer = new byte[FIRST_BUFFER];
  int filled;

  /** Opens a file and cuts it back to a length; zero starts it anew. */
  public interface Opener {
    AppendOnlyFile open(Path path, long length);
  }

  /**
   * A file's length at a checkpoint.
   *
   * @param checksum of that many bytes; release 1.0 kept none
   */
  public record Mark(long length, OptionalLong checksum) {}

  /** Opens a file and cuts it back to a length; zero starts it anew. */
  public AppendOnlyFile(Path path, long length) {
    requireLength(path, length);
    this.path = path;
    this.written = length;
    this.checksum = Disk.checksum(path, length);
    file = open();
  }

  /** Starts a file with some bytes, in memory until it outgrows its buffer or must be durable. */
  public AppendOnlyFile(Path path, byte[] start) {
    this.path = path;
    this.checksum = new CRC32();
    write(start);
  }

  private RandomAccessFile open() {
    Disk.createFolder(Objects.requireNonNull(path.toAbsolutePath().getParent()));
    try {
      RandomAccessFile opened = new RandomAccessFile(path.toFile(), "rw");
      if (opened.length() > written) {
        opened.setLength(written);
      }
      opened.seek(written);
      return opened;
    } catch (IOException e) {
      throw Disk.failure("write", path, e);
    }
  }

  /** Returns its content, if none of it is on disk. */
  public Optional<byte[]> inMemory() {
    return file == null ? Optional.of(Arrays.copyOf(buffer, filled)) : Optional.empty();
  }

  /** Refuses a file that has lost some of what a checkpoint saw in it. */
  public static void requireLength(Path path, long length) {
    if (path.toFile().length() < length) {
      throw new BadInputException(
          path,
          "is missing or shorter than at the last checkpoint; restore it, or start again with --force");
    }
  }

  /** Refuses a table that no longer starts as it did at a checkpoint. */
  public static void requireText(Path path, Mark mark) {
    requireLength(path, mark.length);
    boolean same =
        mark.checksum.isPresent()
            ? Disk.checksum(path, mark.length).getValue() == mark.checksum.getAsLong()
            : endsLineAt(path, mark.length);
    if (!same) {
      throw new BadInputException(
          path,
          "has changed since the last checkpoint, perhaps by being saved again; restore it, or start again with --force");
    }
  }

  /** Tells whether a line ends there as Medley ends it, with a line feed alone. */
  private static boolean endsLineAt(Path path, long length) {
    if (length < 2) {
      return true;
    }
    try (RandomAccessFile table = new RandomAccessFile(path.toFile(), "r")) {
      table.seek(length - 2);
      return table.read() != '\r' && table.read() == '\n';
    } catch (IOException e) {
      throw Disk.failure("read", path, e);
    }
  }

  /** Returns the checksum of all that has been flushed. */
  public long checksum() {
    if (file != null) {
      return checksum.getValue();
    }
    CRC32 all = new CRC32();
    all.update(buffer, 0, filled);
    return all.getValue();
  }

  public void write(byte[] bytes) {
    for (byte each : bytes) {
      reserve(1);
      buffer[filled++] = each;
    }
  }

  void reserve(int bytes) {
    if (filled + bytes > buffer.length) {
      makeRoom();
    }
  }

  private void makeRoom() {
    if (buffer.length < FULL_BUFFER) {
      buffer = Arrays.copyOf(buffer, 4 * buffer.length);
    } else {
      writeOut(false);
    }
  }

  /** Writes the buffer out, syncs it to disk if durable, and returns the length. */
  public long flush(boolean durable) {
    if (durable || file != null) {
      writeOut(durable);
    }
    return written + filled;
  }

  private void writeOut(boolean durable) {
    if (file == null) {
      file = open();
    }
    int pending = filled;
    filled = 0;
    try {
      file.write(buffer, 0, pending);
      if (durable) {
        file.getFD().sync();
      }
    } catch (IOException e) {
      throw Disk.failure("write", path, e);
    }
    checksum.update(buffer, 0, pending);
    written += pending;
  }

  /** Leaves a file that is {@link #inMemory} there. */
  @Override
  public void close() {
    RandomAccessFile open = file;
    try (open) {
      flush(false);
    } catch (IOException e) {
      throw Disk.failure("write", path, e);
    }
  }
}
