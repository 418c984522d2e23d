package io.github.sparkmixpanel.cli.runtime;

import io.github.sparkmixpanel.TableInfo;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.Databases;
import io.github.sparkmixpanel.store.EventDays;
import io.github.sparkmixpanel.store.Tables;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;

/** Asks the file of a Workspace, which must have it open, what its public methods do not tell. */
public final class OpenTables {
  private OpenTables() {}

  public static String sqlName(Workspace workspace, String table) {
    try (Database database = share(workspace)) {
      return new Tables(database).require(table).sql();
    }
  }

  /** Returns the days between a table's first and last that were never fetched. */
  public static List<DateRange> gaps(Workspace workspace, TableInfo table) {
    if (table.fromDate().isEmpty() || table.toDate().isEmpty()) {
      return List.of();
    }
    try (Database database = share(workspace)) {
      return new EventDays(database, new Tables(database).require(table.name()), ZoneOffset.UTC)
          .gapsIn(new DateRange(table.fromDate().get(), table.toDate().get()));
    }
  }

  private static Database share(Workspace workspace) {
    return Databases.read(workspace.path().orElseThrow(), Duration.ZERO);
  }
}
