package io.medley.config.error;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What the user should know about the input of a run. Each warning is logged once, and kept for the
 * summary and the report.
 */
public final class Warnings {
  private static final int MAX = 20;

  private static volatile boolean debugging = true;

  private final Set<String> warnings = new LinkedHashSet<>();
  private final Set<String> notes = new HashSet<>();

  private final Set<String> topics = new HashSet<>();
  private boolean silent;

  /** Returns a sink that logs nothing. */
  public static Warnings silent() {
    Warnings sink = new Warnings();
    sink.silent = true;
    return sink;
  }

  /**
   * Returns the log. A thread that asks while another sets logging up waits, or SLF4J complains.
   */
  public static synchronized Logger log() {
    return LoggerFactory.getLogger(Warnings.class);
  }

  /** Spares a program that shows no debug messages from setting the log up just to drop them. */
  public static void setDebugging(boolean on) {
    debugging = on;
  }

  public static void debug(String format, @Nullable Object... arguments) {
    if (debugging) {
      log().debug(format, arguments);
    }
  }

  /** Warns of something that may make the result wrong, with its cause and its remedy. */
  public synchronized void warn(String message) {
    String shown = warnings.size() < MAX ? message : "further warnings are left out";
    if (!warnings.contains(message) && warnings.add(shown) && !silent) {
      log().warn("{}", shown);
    }
  }

  /** Warns of the first example of a topic, which every group of a study may have. */
  public synchronized void warnOnce(String topic, String message) {
    if (topics.add(topic)) {
      warn(message);
    }
  }

  /** Logs how an unambiguous input was interpreted. */
  public synchronized void note(String message) {
    if (notes.size() < MAX && notes.add(message) && !silent) {
      log().info("{}", message);
    }
  }

  public synchronized List<String> all() {
    return List.copyOf(warnings);
  }
}
