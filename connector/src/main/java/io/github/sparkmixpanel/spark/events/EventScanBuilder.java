package io.github.sparkmixpanel.spark.events;

import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.types.StructType;

/** Narrows a scan to what a query needs. */
final class EventScanBuilder implements SupportsPushDownRequiredColumns {
  private EventScan scan;

  EventScanBuilder(EventScan fullScan) {
    scan = fullScan;
  }

  @Override
  public void pruneColumns(StructType required) {
    scan = new EventScan(scan.origin(), scan.selection(), scan.format().withSchema(required));
  }

  @Override
  public Scan build() {
    return scan;
  }
}
