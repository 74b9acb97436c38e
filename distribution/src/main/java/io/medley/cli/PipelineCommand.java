package io.medley.cli;

import io.medley.cli.terminal.PythonCaller;
import io.medley.config.pipeline.Pipeline;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that takes a pipeline. */
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
abstract class PipelineCommand extends Subcommand {
  @Parameters(paramLabel = "PIPELINE", description = "A YAML file.")
  Path file;

  @Option(
      names = "--set",
      paramLabel = "key.path=value",
      description = "Change one setting; the value is YAML. May be repeated.")
  List<String> overrides = new ArrayList<>();

  @Option(names = "--allow-external", description = "Let the pipeline start other programs.")
  boolean allowExternal;

  @Mixin PluginFolders plugins = new PluginFolders();

  @Override
  public Integer call() {
    return call(Pipeline.read(file, overrides, plugins.kept(), PythonCaller.folder()));
  }

  abstract int call(Pipeline pipeline);
}
