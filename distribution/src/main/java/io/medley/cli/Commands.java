package io.medley.cli;

import io.medley.api.plugin.Suggestions;
import io.medley.cli.terminal.Logging;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** All commands and options, as picocli parses and documents them. */
@Command(
    name = "medley",
    description = "Estimates the state of a dynamical system from noisy observations.",
    versionProvider = Installation.Version.class,
    subcommands = {
      InitCommand.class,
      RunCommand.class,
      FitCommand.class,
      SimulateCommand.class,
      AnalyseCommand.class,
      ValidateCommand.class,
      DescribeCommand.class,
      SchemaCommand.class,
      ReportCommand.class,
      PluginsCommand.class,
      CompletionCommand.class
    },
    footer = {
      "",
      "From a table to a forecast:",
      "  medley init readings.csv     writes the pipeline readings.yaml",
      "  medley run readings.yaml     writes results/1/report.html",
      "",
      "medley help COMMAND explains one.",
      "Exit status: 0 done, 1 the run failed, 2 bad input."
    })
final class Commands {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(names = "--version", versionHelp = true, description = "Show the version.")
  boolean version;

  @Option(
      names = "--verbose",
      scope = ScopeType.INHERIT,
      description = "Show debug logs and stack traces.")
  void verbose(boolean on) {
    Logging.setVerbose(on);
  }

  static CommandLine parser() {
    return new CommandLine(new Commands())
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true);
  }

  private static int refuse(CommandLine.ParameterException fault, String[] arguments) {
    CommandLine command = fault.getCommandLine();
    PrintWriter err = command.getErr();
    List<String> known =
        command.getSubcommands().values().stream()
            .map(CommandLine::getCommandName)
            .distinct()
            .toList();
    if (fault instanceof CommandLine.UnmatchedArgumentException unmatched
        && !unmatched.isUnknownOption()
        && !known.isEmpty()) {
      String word = unmatched.getUnmatched().get(0);
      err.println(
          String.format(
              "unknown command \"%s\".%s Commands: %s",
              word, Suggestions.nearest(word, known), String.join(", ", known)));
    } else {
      err.println(fault.getMessage());
      if (!CommandLine.UnmatchedArgumentException.printSuggestions(fault, err)) {
        command.usage(err);
      }
    }
    return Main.BAD_INPUT;
  }

  static int execute(PrintWriter out, PrintWriter err, String... arguments) {
    return parser()
        .setOut(out)
        .setErr(err)
        .setParameterExceptionHandler(Commands::refuse)
        .setExecutionStrategy(
            parsed -> {
              Integer helped = CommandLine.executeHelpRequest(parsed);
              if (helped != null) {
                return helped;
              }
              CommandLine last =
                  parsed.asCommandLineList().get(parsed.asCommandLineList().size() - 1);
              if (last.getCommandSpec().userObject() instanceof Subcommand command) {
                return Main.execute(command, out, err);
              }
              last.usage(err);
              return Main.BAD_INPUT;
            })
        .execute(withHelpAsOption(arguments));
  }

  /** Reads "help run" as "run --help". */
  private static String[] withHelpAsOption(String[] arguments) {
    return arguments.length > 0 && arguments[0].equals("help")
        ? Stream.concat(Stream.of(arguments).skip(1), Stream.of("--help")).toArray(String[]::new)
        : arguments;
  }
}
