package io.medley.cli;

import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Objects;
import picocli.CommandLine.IVersionProvider;

/** The unpacked archive that this program runs from. */
final class Installation {
  /** Returns the folder that holds bin/, lib/ and plugins/. */
  static Path home() {
    String given = System.getProperty("medley.home");
    if (given != null) {
      return Path.of(given);
    }
    try {
      Path jar =
          Path.of(Installation.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      return jar.resolve("../..").normalize();
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Stands apart, since a class that names one of picocli's cannot be in the class archive. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version =
          Objects.requireNonNullElse(
              getClass().getPackage().getImplementationVersion(), "unpackaged");
      return new String[] {"Medley " + version + " on Java " + Runtime.version().feature()};
    }
  }
}
