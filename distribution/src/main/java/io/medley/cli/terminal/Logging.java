package io.medley.cli.terminal;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import ch.qos.logback.core.spi.ContextAwareBase;
import io.medley.config.error.Warnings;
import java.nio.charset.Charset;
import java.util.Locale;

/** Sets Logback up when something first logs. Reading an XML file would slow every start. */
public final class Logging extends ContextAwareBase implements Configurator {
  private static volatile boolean verbose;

  public Logging() {}

  public static void setVerbose(boolean on) {
    verbose = on;
    Warnings.setDebugging(on);
  }

  public static boolean isVerbose() {
    return verbose;
  }

  @Override
  public ExecutionStatus configure(LoggerContext loggers) {
    Console console = new Console();
    console.setContext(loggers);
    console.start();
    Logger root = loggers.getLogger(Logger.ROOT_LOGGER_NAME);
    root.setLevel(verbose ? Level.DEBUG : Level.INFO);
    root.addAppender(console);
    return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
  }

  private static final class Console extends AppenderBase<ILoggingEvent> {
    @Override
    protected void append(ILoggingEvent event) {
      String level =
          event.getLevel().equals(Level.WARN)
              ? "warning"
              : event.getLevel().toString().toLowerCase(Locale.ROOT);
      String trace =
          verbose && event.getThrowableProxy() != null
              ? ThrowableProxyUtil.asString(event.getThrowableProxy())
              : "";
      String text = EscapingWriter.of(event.getFormattedMessage() + System.lineSeparator() + trace);
      System.err.writeBytes(
          (TerminalProgress.clearLine() + level + ": " + text).getBytes(Charset.defaultCharset()));
      System.err.flush();
    }
  }
}
