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
import io.github.sparkmixpanel.sync.rules.DayStatus;
import io.github.sparkmixpanel.sync.rules.SyncState;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code inspect tables}. */
@Command(
    name = "tables",
    description =
        "List the tables, with their row counts, their dates, any gaps in those, and where their syncs stand.",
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
              List.of(
                  "name",
                  "type",
                  "row_count",
                  "fetched_at",
                  "from_date",
                  "to_date",
                  "gaps",
                  "held_days",
                  "archived_days",
                  "oldest_check"),
              Lists.map(tables, table -> rowOf(table, workspace)));
      if (tables.isEmpty()) {
        invocation.note("There are no tables yet. " + NextSteps.GET_DATA);
      }
    }
  }

  private static List<Object> rowOf(TableInfo table, Workspace workspace) {
    Optional<SyncState> sync = OpenTables.syncState(workspace, table);
    return List.of(
        table.name(),
        table.type(),
        table.rowCount(),
        table.fetchedAt(),
        table.fromDate(),
        table.toDate(),
        Lists.map(OpenTables.gaps(workspace, table), DateRange::toString),
        describe(sync.map(SyncState::heldDays).orElse(List.of())),
        describe(sync.map(state -> state.daysThatAre(DayStatus.ARCHIVED)).orElse(List.of())),
        sync.flatMap(SyncState::oldestCheck));
  }

  private static List<String> describe(List<LocalDate> days) {
    return days.equals(List.of(SyncState.DAY_OF_PROFILES))
        ? List.of("all")
        : DateRange.describeRuns(days);
  }
}
