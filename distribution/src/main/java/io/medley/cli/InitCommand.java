package io.medley.cli;

import io.medley.config.plugin.Catalog;
import io.medley.config.text.Shell;
import io.medley.starter.Starter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "init",
    description = "Look at a table, and write a pipeline beside it that forecasts it.",
    footer = {
      "",
      "Examples:",
      "  medley init readings.csv",
      "  medley init gauges.csv --set columns=flow --set format.missing=-999"
    })
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class InitCommand extends Subcommand {
  @Parameters(paramLabel = "TABLE", description = "A CSV file, a workbook or another table.")
  Path table;

  @Option(
      names = "--set",
      paramLabel = "key.path=value",
      description =
          "Say how to read the table: columns, time, time-unit, where, by or format. May be repeated.")
  List<String> overrides = new ArrayList<>();

  @Mixin PluginFolders plugins = new PluginFolders();

  @Override
  public Integer call() {
    try (Catalog catalog = plugins.load()) {
      Starter.Written written = Starter.write(table, overrides, catalog);
      written.findings().forEach(out()::println);
      out().println("Wrote " + written.pipeline() + ". Next:");
      out().println("  medley run " + Shell.word(written.pipeline().toString()));
    }
    return Main.DONE;
  }
}
