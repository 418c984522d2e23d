package io.github.sparkmixpanel.cli.inspect;

import io.github.sparkmixpanel.TableInfo;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.cli.flags.DatabaseFlags;
import io.github.sparkmixpanel.cli.flags.FormatFlag;
import io.github.sparkmixpanel.cli.output.NextSteps;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.cli.runtime.OpenTables;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code inspect tables}. */
@Command(
    name = "tables",
    description = "List the tables, with their row counts, their dates and any gaps in those.",
    footer = "mp-spark inspect tables --path shop.db -f table")
final class TablesCommand implements CommandAction {
  @Mixin private final DatabaseFlags database = new DatabaseFlags();
  @Mixin private final FormatFlag format = new FormatFlag(OutputFormat.JSON);

  @Override
  public void run(Invocation invocation) {
    try (Workspace workspace = database.openToRead(invocation)) {
      List<TableInfo> tables = workspace.tables();
      invocation
          .output(format.get())
          .rows(
              List.of("name", "type", "row_count", "fetched_at", "from_date", "to_date", "gaps"),
              Lists.map(
                  tables,
                  table ->
                      List.<Object>of(
                          table.name(),
                          table.type(),
                          table.rowCount(),
                          table.fetchedAt(),
                          table.fromDate(),
                          table.toDate(),
                          Lists.map(OpenTables.gaps(workspace, table), DateRange::toString))));
      if (tables.isEmpty()) {
        invocation.note("There are no tables yet. " + NextSteps.GET_DATA);
      }
    }
  }
}
