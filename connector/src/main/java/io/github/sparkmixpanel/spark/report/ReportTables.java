package io.github.sparkmixpanel.spark.report;

import io.github.sparkmixpanel.account.SessionResolver;
import io.github.sparkmixpanel.api.Connection;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.report.TableQuery;
import io.github.sparkmixpanel.resource.Resource;
import io.github.sparkmixpanel.spark.scan.MixpanelScan;
import io.github.sparkmixpanel.spark.scan.ReadableTable;
import java.time.Clock;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Loads a report, or any other table that one request returns whole. Nothing is sent yet. */
public final class ReportTables {
  private ReportTables() {}

  public static ReadableTable load(
      Resource resource,
      TableQuery query,
      Options options,
      @Nullable StructType userSchema,
      SessionResolver sessions,
      Clock clock) {
    StructType schema = SparkValues.schema(query.columns());
    if (userSchema != null && !userSchema.catalogString().equals(schema.catalogString())) {
      throw new ConfigException(
          ("The schema given for resource %s is (%s), but its columns follow from its options and are (%s)."
                  + " Leave the schema out, and select or cast after load().")
              .formatted(Spelling.of(resource), userSchema.toDDL(), schema.toDDL()));
    }
    Connection connection = sessions.connection(options);
    ReportRead read = new ReportRead(resource, connection, query, new RecentResult(clock));
    return new ReadableTable(
        ReadableTable.nameOf(resource),
        connection.access().projectId(),
        schema,
        () -> () -> new MixpanelScan(read));
  }
}
