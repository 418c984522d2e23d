package io.github.sparkmixpanel.cli.inspect;

import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.cli.flags.DatabaseFlags;
import io.github.sparkmixpanel.cli.flags.FormatFlag;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code inspect tables}. */
@Command(
    name = "tables",
    description = "List the tables, with their row counts and dates.",
    footer = "mp-spark inspect tables --path shop.db -f table")
final class TablesCommand implements CommandAction {
  @Mixin private final DatabaseFlags database = new DatabaseFlags();
  @Mixin private final FormatFlag format = new FormatFlag(OutputFormat.JSON);

  @Override
  public void run(Invocation invocation) {
    try (Workspace workspace = database.openToRead(invocation)) {
      invocation
          .output(format.get())
          .rows(
              List.of("name", "type", "row_count", "fetched_at", "from_date", "to_date"),
              workspace.tables().stream()
                  .map(
                      table ->
                          List.<Object>of(
                              table.name(),
                              table.type(),
                              table.rowCount(),
                              table.fetchedAt(),
                              table.fromDate(),
                              table.toDate()))
                  .toList());
    }
  }
}
