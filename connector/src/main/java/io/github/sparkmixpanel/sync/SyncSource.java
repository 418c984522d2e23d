package io.github.sparkmixpanel.sync;

import io.github.sparkmixpanel.option.declared.ColumnOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.option.declared.SyncOptions;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.Resources;
import io.github.sparkmixpanel.spark.read.events.EventTable;
import io.github.sparkmixpanel.store.TableKind;
import io.github.sparkmixpanel.sync.rules.RowOptions;
import io.github.sparkmixpanel.sync.table.TableShape;
import org.apache.spark.sql.SparkSession;

/**
 * The read of events that fills a table.
 *
 * @param export has the original ids, whether or not the table stores them
 */
record SyncSource(EventTable export, TableShape shape) {
  /** A Spark session's own limit, files or cache would leave days short, so they do not apply. */
  static SyncSource of(SyncRun run, SparkSession spark, RowOptions rows) {
    EventTable stored = load(run, spark, rows);
    return new SyncSource(
        load(run, spark, rows.with(EventOptions.METADATA_COLUMNS, TableShape.ORIGINAL_ID)),
        new TableShape(
            stored.schema(),
            TableKind.EVENTS,
            rows.zone(),
            run.options().get(ColumnOptions.MISMATCHED_VALUES)));
  }

  private static EventTable load(SyncRun run, SparkSession spark, RowOptions rows) {
    RawOptions read =
        run.given()
            .connectionWith(
                RawOptions.overlay(rows.ofRead(), run.options().texts(SyncOptions.OF_RUN)));
    return (EventTable) Resources.load(Resource.EVENTS, read, null, run.sessions(), spark);
  }
}
