package io.medley.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Suppliers;
import io.medley.config.error.BadInputException;
import io.medley.io.storage.Disk;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** Writes {@code report.html} for the result folder of a run or a sweep. */
public final class Report {
  private static final int MAX_PIPELINE_BYTES = 50_000;
  private static final Supplier<PageTemplate> TEMPLATE = Suppliers.memoize(PageTemplate::new);

  private final Path folder;
  private final GroupSelection groups = new GroupSelection();
  private final StoredSummary summary;

  private Report(Path folder) {
    this.folder = folder;
    this.summary = SummaryReader.read(folder, groups);
  }

  /**
   * Draws a folder. An earlier report stays in place unless the new one is complete.
   *
   * @return the page
   * @throws BadInputException if the folder is not Medley's, is damaged or has a newer format
   */
  public static Path write(Path folder) {
    Path page = folder.resolve("report.html");
    Disk.replace(page, false, new Report(folder)::fillTemplate);
    return page;
  }

  /** Starts to read the page's scripts, so that a short run does not wait for them at its end. */
  public static void prepare() {
    Thread reader = new Thread(new FutureTask<>(TEMPLATE::get), "medley-report");
    reader.setDaemon(true);
    reader.start();
  }

  private void fillTemplate(OutputStream out) throws IOException {
    TEMPLATE.get().before.writeTo(out);
    writeData(out);
    TEMPLATE.get().after.writeTo(out);
  }

  private void writeData(OutputStream out) throws IOException {
    try (PageJson data = new PageJson(out)) {
      data.writeStartObject();
      summary.write(data);
      data.writeStringField("pipeline", beginning(folder.resolve("pipeline.yaml")));
      if (summary.isSweep()) {
        SweepPage.write(folder, summary, data);
      } else if (!summary.text("kind").equals("analysis")) {
        RunPage.write(folder, summary, groups, data);
      }
      FieldFrames.write(folder, summary, data);
      data.writeEndObject();
    }
  }

  private static String beginning(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return "";
    }
    try (InputStream in = Files.newInputStream(file)) {
      String text = new String(in.readNBytes(MAX_PIPELINE_BYTES), UTF_8);
      return in.read() < 0 ? text : text + "\n# The rest is in " + file.getFileName();
    }
  }
}
