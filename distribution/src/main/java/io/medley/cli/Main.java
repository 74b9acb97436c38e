package io.medley.cli;

import io.medley.cli.terminal.EscapingWriter;
import io.medley.cli.terminal.Logging;
import io.medley.cli.terminal.PythonCaller;
import io.medley.config.error.BadInputException;
import io.medley.config.error.Warnings;
import io.medley.run.wiring.Wiring;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** The command line. */
public final class Main {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;

  private Main() {}

  public static void main(String[] arguments) {
    configureLibraries();
    Warnings.setDebugging(false);
    Thread warmUp = new Thread(Wiring::prepare, "medley-warm-up");
    warmUp.setDaemon(true);
    warmUp.start();
    PrintWriter out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
    PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
    Optional<PythonCaller> python = PythonCaller.recognise(arguments);
    System.exit(
        python.isPresent()
            ? new PythonSession(python.get(), out, err).serve()
            : execute(out, err, arguments));
  }

  /** Guice's generated classes and recorded stack traces cost more at start-up than they save. */
  static void configureLibraries() {
    System.setProperty("guice_bytecode_gen_option", "DISABLED");
    System.setProperty("guice_include_stack_traces", "OFF");
  }

  /** Runs a command and returns its exit status. */
  public static int execute(PrintWriter output, PrintWriter errors, String... arguments) {
    PrintWriter out = new PrintWriter(new EscapingWriter(output), true);
    PrintWriter err = new PrintWriter(new EscapingWriter(errors), true);
    Optional<PipelineCommand> everyday = FastCommandParser.parse(arguments);
    try {
      return everyday.isPresent()
          ? execute(everyday.get(), out, err)
          : Commands.execute(out, err, arguments);
    } finally {
      out.flush();
      err.flush();
    }
  }

  static int execute(Subcommand command, PrintWriter out, PrintWriter err) {
    command.connect(out, err);
    try {
      return command.call();
    } catch (Exception | Error thrown) {
      err.println(explain(thrown));
      if (Logging.isVerbose()) {
        thrown.printStackTrace(err);
      }
      return thrown instanceof BadInputException ? BAD_INPUT : FAILED;
    }
  }

  static String explain(Throwable thrown) {
    if (thrown instanceof BadInputException) {
      return String.valueOf(thrown.getMessage());
    }
    if (thrown instanceof OutOfMemoryError) {
      return "error: out of memory; allow more with JAVA_OPTS=-Xmx...";
    }
    if (thrown instanceof UncheckedIOException) {
      return "error: " + thrown.getMessage();
    }
    return "error: " + thrown + (Logging.isVerbose() ? "" : " (--verbose shows where)");
  }
}
