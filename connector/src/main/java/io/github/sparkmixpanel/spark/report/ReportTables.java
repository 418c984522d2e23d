package io.github.sparkmixpanel.spark.report;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.listing.BoundTable;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.resource.Resource;
import io.github.sparkmixpanel.spark.scan.MixpanelScan;
import io.github.sparkmixpanel.spark.scan.ReadableTable;
import java.time.Clock;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Loads a report, or any other table that the driver fetches whole. Nothing is sent yet. */
public final class ReportTables {
  private ReportTables() {}

  public static ReadableTable load(
      Resource resource, BoundTable table, @Nullable StructType userSchema, Clock clock) {
    StructType schema = SparkValues.schema(table.columns());
    if (userSchema != null && !userSchema.catalogString().equals(schema.catalogString())) {
      throw new ConfigException(
          ("The schema given for resource %s is (%s), but its columns follow from its options and are (%s)."
                  + " Leave the schema out, and select or cast after load().")
              .formatted(Spelling.of(resource), userSchema.toDDL(), schema.toDDL()));
    }
    ReportRead read = new ReportRead(resource, table, new RecentResult(clock));
    return new ReadableTable(
        ReadableTable.nameOf(resource),
        table.projectId(),
        schema,
        () -> () -> new MixpanelScan(read));
  }
}
