package io.medley.io.storage;

import com.google.common.io.ByteArrayDataInput;
import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import com.google.common.io.Closeables;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Many sets of small files in one that only grows. Sets resemble each other, so several are
 * deflated together in a block: a length, a CRC-32, and so many bytes of counted keys and then
 * their sets. A key's last set counts, and the first block that is not whole ends the pack.
 */
public final class Pack implements AutoCloseable {
  private static final int FRAME_BYTES = 2 * Integer.BYTES;
  private static final int BLOCK_BYTES = 1 << 16;
  private static final int BUFFER_BYTES = 1 << 13;
  private static final int MAX_CACHED_BYTES = 1 << 23;
  private static final int LEVEL = 3;

  /** A kill costs no more than the sets that were made in so long. */
  private static final long MAX_DELAY_NANOSECONDS = 500_000_000;

  private final Path path;

  /** Where the block starts that has each key's set. */
  private final Map<String, Long> starts = new LinkedHashMap<>();

  private final Map<Long, Block> cached = new HashMap<>();
  private Block pending = new Block();
  private @Nullable RandomAccessFile file;
  private long cachedBytes;
  private long flushedAt = System.nanoTime();
  private int storedSets;
  private long end;
  private boolean changed;

  /** Finds the blocks of a file, which need not exist. It changes nothing. */
  public Pack(Path path) {
    this.path = path;
    try {
      for (long length = Files.exists(path) ? Files.size(path) : 0; end + FRAME_BYTES < length; ) {
        file().seek(end);
        int size = file().readInt();
        if (size <= 0 || size > length - end - FRAME_BYTES) {
          break;
        }
        byte[] stored = storedAt(end);
        if (ByteBuffer.wrap(stored).getInt(Integer.BYTES) != checksum(stored)) {
          break;
        }
        note(stored);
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

  private byte[] storedAt(long start) throws IOException {
    file().seek(start);
    byte[] frame = new byte[FRAME_BYTES];
    file().readFully(frame);
    byte[] stored = Arrays.copyOf(frame, FRAME_BYTES + ByteBuffer.wrap(frame).getInt());
    file().readFully(stored, FRAME_BYTES, stored.length - FRAME_BYTES);
    return stored;
  }

  private static int checksum(byte[] stored) {
    CRC32 crc = new CRC32();
    crc.update(stored, FRAME_BYTES, stored.length - FRAME_BYTES);
    return (int) crc.getValue();
  }

  private void note(byte[] stored) throws IOException {
    for (String key : Block.readKeys(new ByteArrayInputStream(stored))) {
      starts.put(key, end);
      storedSets++;
    }
    end += stored.length;
  }

  /** Returns a set's files by their names; none if there is no such set. Nobody may change them. */
  public synchronized Map<String, byte[]> get(String key) {
    Long start = pending.sets.containsKey(key) ? null : starts.get(key);
    return (start == null ? pending : blockAt(start)).sets.getOrDefault(key, Map.of());
  }

  private Block blockAt(long start) {
    Block block = cached.get(start);
    if (block == null) {
      if (cachedBytes > MAX_CACHED_BYTES) {
        cached.clear();
        cachedBytes = 0;
      }
      try {
        block = Block.of(storedAt(start));
      } catch (IOException e) {
        throw Disk.failure("read", path, e);
      }
      cached.put(start, block);
      cachedBytes += block.bytes;
    }
    return block;
  }

  /** Adds a set, in place of any with that key. */
  public synchronized void put(String key, Map<String, byte[]> files) {
    pending.add(key, files);
    if (pending.isFull() || System.nanoTime() - flushedAt > MAX_DELAY_NANOSECONDS) {
      flush();
    }
  }

  /** Writes the sets that still wait for their block to fill. */
  public synchronized void flush() {
    Block block = pending;
    pending = new Block();
    flushedAt = System.nanoTime();
    if (block.sets.isEmpty()) {
      return;
    }
    try {
      if (!changed) {
        file().setLength(end);
        changed = true;
      }
      byte[] stored = block.stored();
      file().seek(end);
      file().write(stored);
      note(stored);
    } catch (IOException e) {
      throw Disk.failure("write", path, e);
    }
  }

  /** Forgets a set. A kill before {@link #close} may bring it back. */
  public synchronized void remove(String key) {
    pending.sets.remove(key);
    starts.remove(key);
  }

  /** Drops the sets that no longer count, in one step. */
  @Override
  public synchronized void close() {
    flush();
    if (changed && storedSets > starts.size()) {
      Disk.replace(path, true, this::copyLiveSets);
    }
    try {
      Closeables.close(file, false);
    } catch (IOException e) {
      throw Disk.failure("write", path, e);
    }
  }

  private void copyLiveSets(OutputStream out) throws IOException {
    Block block = new Block();
    for (String key : starts.keySet()) {
      if (block.isFull()) {
        out.write(block.stored());
        block = new Block();
      }
      block.add(key, get(key));
    }
    out.write(block.stored());
    // Windows replaces no file that is open.
    file().close();
  }

  private static final class Block {
    private final Map<String, Map<String, byte[]>> sets = new LinkedHashMap<>();
    private long bytes;

    static Block of(byte[] stored) throws IOException {
      InputStream in = new ByteArrayInputStream(stored);
      List<String> keys = readKeys(in);
      Block block = new Block();
      try (InputStream inflated = new InflaterInputStream(in)) {
        ByteArrayDataInput plain = ByteStreams.newDataInput(inflated.readAllBytes());
        for (String key : keys) {
          Map<String, byte[]> files = new LinkedHashMap<>();
          for (int left = plain.readInt(); left > 0; left--) {
            String name = plain.readUTF();
            byte[] content = new byte[plain.readInt()];
            plain.readFully(content);
            files.put(name, content);
          }
          block.add(key, files);
        }
      }
      return block;
    }

    static List<String> readKeys(InputStream stored) throws IOException {
      DataInputStream in = new DataInputStream(stored);
      in.skipNBytes(FRAME_BYTES);
      List<String> keys = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) {
        keys.add(in.readUTF());
      }
      return keys;
    }

    void add(String key, Map<String, byte[]> files) {
      sets.put(key, files);
      files.values().forEach(content -> bytes += content.length);
    }

    boolean isFull() {
      return bytes >= BLOCK_BYTES;
    }

    byte[] stored() throws IOException {
      ByteArrayOutputStream all = new ByteArrayOutputStream(BLOCK_BYTES / 2);
      DataOutputStream keys = new DataOutputStream(all);
      keys.write(new byte[FRAME_BYTES]);
      keys.writeInt(sets.size());
      ByteArrayDataOutput plain = ByteStreams.newDataOutput(BLOCK_BYTES + BUFFER_BYTES);
      for (Map.Entry<String, Map<String, byte[]>> set : sets.entrySet()) {
        keys.writeUTF(set.getKey());
        plain.writeInt(set.getValue().size());
        for (Map.Entry<String, byte[]> file : set.getValue().entrySet()) {
          plain.writeUTF(file.getKey());
          plain.writeInt(file.getValue().length);
          plain.write(file.getValue());
        }
      }
      Deflater deflater = new Deflater(LEVEL);
      try (OutputStream out = new DeflaterOutputStream(all, deflater, BUFFER_BYTES)) {
        out.write(plain.toByteArray());
      } finally {
        deflater.end();
      }
      byte[] stored = all.toByteArray();
      ByteBuffer.wrap(stored).putInt(stored.length - FRAME_BYTES).putInt(checksum(stored));
      return stored;
    }
  }
}
