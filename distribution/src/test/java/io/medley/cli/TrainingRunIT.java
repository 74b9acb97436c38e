package io.medley.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.testing.Cli;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class TrainingRunIT {
  @Test
  void itsPipelinesAreStillValid() throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder rehearsal =
        new ProcessBuilder(
            java,
            "-XX:TieredStopAtLevel=1",
            "-cp",
            Cli.HOME + "/lib/*",
            TrainingRun.class.getName());

    assertThat(Cli.await(rehearsal).expect(0).err()).doesNotContain("given.yaml", "error:");
  }
}
