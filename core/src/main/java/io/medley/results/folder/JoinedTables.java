package io.medley.results.folder;

import com.google.common.io.ByteSource;
import io.medley.io.storage.CsvFile;
import io.medley.io.storage.Disk;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Writes the repeats' rows into a folder's tables, and visits each repeat only once. */
record JoinedTables(
    Path folder, Map<String, List<String>> headers, List<Function<String, ByteSource>> repeats) {
  private static final int BUFFER_BYTES = 1 << 16;

  private record Table(String name, byte[] header, OutputStream out) {
    void append(ByteSource rows) throws IOException {
      try (InputStream in = rows.openStream()) {
        // Release 1.0 gave a header to the first repeat alone.
        byte[] start = in.readNBytes(header.length);
        if (!Arrays.equals(start, header)) {
          out.write(start);
        }
        in.transferTo(out);
      }
    }
  }

  void write() {
    begin(List.copyOf(headers.entrySet()), new ArrayList<>());
  }

  /** Begins the next table. Within the last one, it fills them all. */
  private void begin(List<Map.Entry<String, List<String>>> all, List<Table> open) {
    Map.Entry<String, List<String>> next = all.get(open.size());
    Disk.replace(
        folder.resolve(next.getKey()),
        false,
        file -> {
          byte[] header = CsvFile.line(next.getValue());
          OutputStream out = new BufferedOutputStream(file, BUFFER_BYTES);
          out.write(header);
          open.add(new Table(next.getKey(), header, out));
          if (open.size() < all.size()) {
            begin(all, open);
          } else {
            fill(open);
          }
          out.flush();
        });
  }

  private void fill(List<Table> tables) throws IOException {
    for (Function<String, ByteSource> repeat : repeats) {
      for (Table table : tables) {
        table.append(repeat.apply(table.name));
      }
    }
  }
}
