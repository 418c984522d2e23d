package io.github.sparkmixpanel.sync.duckdb;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.store.load.TableWrite;
import io.github.sparkmixpanel.store.sql.Sql;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import io.github.sparkmixpanel.store.sql.SqlType;
import java.nio.file.Path;
import java.util.List;

/** An answer as Parquet files on the driver's disk. An empty answer has none. */
record StagedFiles(DateRange days, List<Path> files) {
  /** Returns the SQL for a staged column's value, as the table stores it. */
  static String value(int position, SqlColumn column) {
    String staged = "staged." + TableWrite.stagedName(position);
    return column.type().equals(SqlType.JSON)
        ? Sql.json(staged)
        : "CAST(%s AS %s)".formatted(staged, column.type().sql());
  }
}
