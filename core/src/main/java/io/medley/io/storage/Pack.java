package io.medley.io.storage;

import com.google.common.io.ByteArrayDataInput;
import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import com.google.common.io.Closeables;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Many sets of small files in one that only grows. A record is a length, a CRC-32, and so many
 * bytes: its key, then its deflated files. A key's last record counts, and the first record that is
 * not whole ends the pack, so a kill costs no more than the set that was being added.
 */
public final class Pack implements AutoCloseable {
  private static final int FRAME_BYTES = 2 * Integer.BYTES;
  private static final int BUFFER_BYTES = 4096;

  /** The key of a first record, which is not deflated, and which the others may quote. */
  private static final String DICTIONARY = "";

  private final Path path;
  private final Map<String, Long> starts = new LinkedHashMap<>();
  private final Deflater deflater = new Deflater(Deflater.BEST_SPEED, true);
  private final Inflater inflater = new Inflater(true);
  private byte[] dictionary = {};
  private @Nullable RandomAccessFile file;
  private int records;
  private long end;
  private boolean changed;

  /** Finds the records of a file, which need not exist. It changes nothing. */
  public Pack(Path path) {
    this.path = path;
    try {
      for (long length = Files.exists(path) ? Files.size(path) : 0; end + FRAME_BYTES < length; ) {
        file().seek(end);
        int size = file().readInt();
        if (size <= 0 || size > length - end - FRAME_BYTES) {
          break;
        }
        byte[] record = recordAt(end);
        if (ByteBuffer.wrap(record).getInt(Integer.BYTES) != checksum(record)) {
          break;
        }
        note(ByteStreams.newDataInput(record, FRAME_BYTES).readUTF(), record);
      }
      if (starts.containsKey(DICTIONARY)) {
        dictionary = contentAt(0).readAllBytes();
      }
    } catch (IOException e) {
      throw Disk.failure("read", path, e);
    }
  }

  private RandomAccessFile file() throws IOException {
    if (file == null) {
      file = new RandomAccessFile(path.toFile(), "rw");
    }
    return file;
  }

  private byte[] recordAt(long start) throws IOException {
    file().seek(start);
    byte[] frame = new byte[FRAME_BYTES];
    file().readFully(frame);
    byte[] record = Arrays.copyOf(frame, FRAME_BYTES + ByteBuffer.wrap(frame).getInt());
    file().readFully(record, FRAME_BYTES, record.length - FRAME_BYTES);
    return record;
  }

  private InputStream contentAt(long start) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(recordAt(start)));
    in.skipNBytes(FRAME_BYTES);
    in.readUTF();
    return in;
  }

  private static int checksum(byte[] record) {
    CRC32 crc = new CRC32();
    crc.update(record, FRAME_BYTES, record.length - FRAME_BYTES);
    return (int) crc.getValue();
  }

  private void note(String key, byte[] record) {
    starts.put(key, end);
    end += record.length;
    records++;
  }

  /** Returns a set's files by their names; none if there is no such set. */
  public synchronized Map<String, byte[]> get(String key) {
    Long start = starts.get(key);
    Map<String, byte[]> files = new HashMap<>();
    if (start == null) {
      return files;
    }
    inflater.reset();
    inflater.setDictionary(dictionary);
    try (InputStream inflated = new InflaterInputStream(contentAt(start), inflater, BUFFER_BYTES)) {
      ByteArrayDataInput in = ByteStreams.newDataInput(inflated.readAllBytes());
      for (int left = in.readInt(); left > 0; left--) {
        String name = in.readUTF();
        byte[] content = new byte[in.readInt()];
        in.readFully(content);
        files.put(name, content);
      }
    } catch (IOException e) {
      throw Disk.failure("read", path, e);
    }
    return files;
  }

  /** Adds a set, in place of any with that key. */
  public synchronized void put(String key, Map<String, byte[]> files) {
    ByteArrayDataOutput plain = ByteStreams.newDataOutput(BUFFER_BYTES);
    plain.writeInt(files.size());
    files.forEach(
        (name, content) -> {
          plain.writeUTF(name);
          plain.writeInt(content.length);
          plain.write(content);
        });
    try {
      if (!changed) {
        file().setLength(end);
        changed = true;
      }
      if (end == 0) {
        dictionary = plain.toByteArray();
        append(DICTIONARY, dictionary);
      }
      append(key, deflate(plain.toByteArray()));
    } catch (IOException e) {
      throw Disk.failure("write", path, e);
    }
  }

  private byte[] deflate(byte[] plain) throws IOException {
    deflater.reset();
    deflater.setDictionary(dictionary);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(BUFFER_BYTES);
    try (OutputStream out = new DeflaterOutputStream(bytes, deflater, BUFFER_BYTES)) {
      out.write(plain);
    }
    return bytes.toByteArray();
  }

  private void append(String key, byte[] content) throws IOException {
    ByteArrayDataOutput bytes = ByteStreams.newDataOutput(BUFFER_BYTES);
    bytes.write(new byte[FRAME_BYTES]);
    bytes.writeUTF(key);
    bytes.write(content);
    byte[] record = bytes.toByteArray();
    ByteBuffer.wrap(record).putInt(record.length - FRAME_BYTES).putInt(checksum(record));
    file().seek(end);
    file().write(record);
    note(key, record);
  }

  /** Forgets a set. A kill before {@link #close} may bring it back. */
  public synchronized void remove(String key) {
    starts.remove(key);
  }

  /** Drops the records that no longer count, in one step. */
  @Override
  public synchronized void close() {
    deflater.end();
    inflater.end();
    if (changed && records > starts.size()) {
      Disk.replace(
          path,
          true,
          out -> {
            for (long start : starts.values()) {
              out.write(recordAt(start));
            }
            // Windows replaces no file that is open.
            file().close();
          });
    }
    try {
      Closeables.close(file, false);
    } catch (IOException e) {
      throw Disk.failure("write", path, e);
    }
  }
}
