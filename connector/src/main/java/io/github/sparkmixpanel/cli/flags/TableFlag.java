package io.github.sparkmixpanel.cli.flags;

import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.Databases;
import io.github.sparkmixpanel.store.Tables;
import java.time.Duration;
import picocli.CommandLine.Option;

/** The {@code --table} flag. */
public final class TableFlag {
  @Option(
      names = {"-t", "--table"},
      required = true,
      paramLabel = "NAME",
      description = "The table, as NAME or SCHEMA.NAME.")
  private String name = "";

  public String name() {
    return CommandFailure.parseFlag("--table", DuckDbOptions.TABLE, name);
  }

  /** Returns the table's name for SQL, given a Workspace that has its database open. */
  public String sqlIn(Workspace workspace) {
    try (Database database = Databases.read(workspace.path().orElseThrow(), Duration.ZERO)) {
      return new Tables(database).require(name()).sql();
    }
  }
}
