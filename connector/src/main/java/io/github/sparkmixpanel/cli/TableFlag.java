package io.github.sparkmixpanel.cli;

import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.option.DuckDbOptions;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.Databases;
import io.github.sparkmixpanel.store.Tables;
import java.time.Duration;
import picocli.CommandLine.Option;

/** The {@code --table} flag. */
final class TableFlag {
  @Option(
      names = {"-t", "--table"},
      required = true,
      paramLabel = "NAME",
      description = "The table, as NAME or SCHEMA.NAME.")
  private String name = "";

  String name() {
    return CommandFailure.parseFlag("--table", DuckDbOptions.TABLE, name);
  }

  /** Returns the table's name for SQL, given a Workspace that has its database open. */
  String sqlIn(Workspace workspace) {
    try (Database database = Databases.read(workspace.path().orElseThrow(), Duration.ZERO)) {
      return new Tables(database).require(name()).sql();
    }
  }
}
