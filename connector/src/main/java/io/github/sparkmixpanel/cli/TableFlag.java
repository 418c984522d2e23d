package io.github.sparkmixpanel.cli;

import io.github.sparkmixpanel.option.DuckDbOptions;
import picocli.CommandLine.Option;

/** The {@code --table} flag. */
final class TableFlag {
  @Option(
      names = {"-t", "--table"},
      required = true,
      paramLabel = "NAME",
      description = "The table.")
  private String name = "";

  String name() {
    return CommandFailure.parseFlag("--table", DuckDbOptions.TABLE, name);
  }
}
