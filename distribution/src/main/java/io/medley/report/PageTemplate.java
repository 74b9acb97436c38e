package io.medley.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/** The bytes of a page before and after its results. */
final class PageTemplate {
  final ByteArrayOutputStream before = new ByteArrayOutputStream();
  final ByteArrayOutputStream after = new ByteArrayOutputStream(1 << 18);

  /** In page.html, {{data}} stands for the results and any other {{name}} for a resource. */
  PageTemplate() {
    String page = new String(resource("page.html"), UTF_8);
    ByteArrayOutputStream part = before;
    int done = 0;
    for (int open = page.indexOf("{{"); open >= 0; open = page.indexOf("{{", done)) {
      part.writeBytes(page.substring(done, open).getBytes(UTF_8));
      done = page.indexOf("}}", open) + 2;
      String name = page.substring(open + 2, done - 2);
      if (name.equals("data")) {
        part = after;
      } else {
        part.writeBytes(resource(name));
      }
    }
    part.writeBytes(page.substring(done).getBytes(UTF_8));
  }

  private static byte[] resource(String name) {
    String path = name.startsWith("/") ? name : "io/medley/report/" + name;
    // Asking the module skips a search of the JDK's own resources, which is slow at first.
    try (InputStream in = PageTemplate.class.getModule().getResourceAsStream(path)) {
      return Objects.requireNonNull(in, name).readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
