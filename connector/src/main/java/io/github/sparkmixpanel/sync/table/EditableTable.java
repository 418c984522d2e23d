package io.github.sparkmixpanel.sync.table;

import io.github.sparkmixpanel.sync.rules.SyncedTable;
import org.apache.spark.sql.SparkSession;

/** A table that a sync can keep. */
public interface EditableTable extends SyncedTable {
  /** Fails, before any request, if the table's columns do not fit the shape. */
  TableEditor<?> editor(SparkSession spark, TableShape shape);

  /** Returns the table that holds the profiles which go with these events. */
  EditableTable ofProfiles();
}
