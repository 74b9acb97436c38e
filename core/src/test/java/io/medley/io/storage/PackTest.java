package io.medley.io.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PackTest {
  @TempDir Path scratch;

  private static void put(Pack pack, String key, String text) {
    pack.put(key, Map.of("table", text.getBytes(UTF_8), "empty", new byte[0]));
  }

  private static String text(Pack pack, String key) {
    return new String(pack.get(key).getOrDefault("table", new byte[0]), UTF_8);
  }

  @Test
  void aKillAtAnyByteLeavesWholeSetsAndRoomForMore() throws IOException {
    Path file = scratch.resolve("pack");
    long first;
    try (Pack pack = new Pack(file)) {
      put(pack, "a", "one row, one row");
      pack.flush();
      first = Files.size(file);
      put(pack, "b", "one row, two rows");
    }
    byte[] whole = Files.readAllBytes(file);
    for (int length = 0; length <= whole.length; length++) {
      Files.write(file, Arrays.copyOf(whole, length));
      try (Pack pack = new Pack(file)) {
        assertThat(file).hasSize(length);
        put(pack, "c", "one row more");
      }
      try (Pack pack = new Pack(file)) {
        assertThat(text(pack, "a")).isEqualTo(length >= first ? "one row, one row" : "");
        assertThat(text(pack, "b")).isEqualTo(length == whole.length ? "one row, two rows" : "");
        assertThat(text(pack, "c")).isEqualTo("one row more");
      }
    }
    whole[whole.length - 2] ^= 1;
    Files.write(file, whole);
    try (Pack pack = new Pack(file)) {
      assertThat(pack.get("b")).isEmpty();
    }
  }

  @Test
  void setsOfManyBlocksComeBackInAnyOrderAndOutliveTheirNeighbours() {
    Path file = scratch.resolve("pack");
    int count = 100;
    try (Pack pack = new Pack(file)) {
      IntStream.range(0, count).forEach(k -> put(pack, "set " + k, (k + ",").repeat(2000)));
    }
    try (Pack pack = new Pack(file)) {
      IntStream.range(0, count / 2).forEach(k -> put(pack, "set " + 2 * k, "new"));
      pack.remove("set 1");
      pack.remove("set 98");
    }
    try (Pack pack = new Pack(file)) {
      for (int step = 0; step < count; step++) {
        int k = 37 * step % count;
        String kept = k % 2 == 0 ? "new" : (k + ",").repeat(2000);
        assertThat(text(pack, "set " + k)).isEqualTo(k == 1 || k == 98 ? "" : kept);
      }
    }
  }

  @Test
  void aSetThatIsReplacedEachDayDoesNotMakeItGrow() throws IOException {
    Path file = scratch.resolve("pack");
    long[] sizes = new long[4];
    for (int day = 0; day < sizes.length; day++) {
      try (Pack pack = new Pack(file)) {
        assertThat(text(pack, "a")).isEqualTo(day == 0 ? "" : "day " + (day - 1));
        put(pack, "a", "day " + day);
      }
      sizes[day] = Files.size(file);
    }
    assertThat(sizes[3]).isEqualTo(sizes[1]);
  }
}
