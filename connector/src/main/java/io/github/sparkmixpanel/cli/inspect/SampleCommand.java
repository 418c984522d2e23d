package io.github.sparkmixpanel.cli.inspect;

import io.github.sparkmixpanel.SqlResult;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.cli.flags.DatabaseFlags;
import io.github.sparkmixpanel.cli.flags.FormatFlag;
import io.github.sparkmixpanel.cli.flags.TableFlag;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.output.JsonColumns;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.cli.runtime.OpenTables;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionTypes;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code inspect sample}. */
@Command(
    name = "sample",
    description = "Show random rows of a table.",
    footer = "mp-spark inspect sample events --rows 3 -f json")
final class SampleCommand implements CommandAction {
  private static final Option<Integer> ROWS =
      Option.of("rows", OptionTypes.integer(1, 1_000_000), "How many rows.");

  @Mixin private final TableFlag table = new TableFlag();

  @CommandLine.Option(
      names = {"-n", "--rows"},
      paramLabel = "N",
      description = "How many rows. Default: ${DEFAULT-VALUE}.")
  private String rows = "10";

  @Mixin private final DatabaseFlags database = new DatabaseFlags();
  @Mixin private final FormatFlag format = new FormatFlag(OutputFormat.TABLE);

  @Override
  public void run(Invocation invocation) {
    String name = table.name();
    int count = CommandFailure.parseFlag("--rows", ROWS, rows);
    try (Workspace workspace = database.openToRead(invocation)) {
      // This opens the file, and names a table that is missing.
      workspace.schema(name);
      // USING SAMPLE would draw its rows from one stretch of the table.
      SqlResult sample =
          JsonColumns.query(
              workspace,
              "SELECT * FROM %s ORDER BY random() LIMIT %s"
                  .formatted(OpenTables.sqlName(workspace, name), count));
      invocation.output(format.get()).rows(sample.columns(), sample.rows());
    }
  }
}
