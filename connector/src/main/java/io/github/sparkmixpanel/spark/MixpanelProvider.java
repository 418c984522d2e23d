package io.github.sparkmixpanel.spark;

import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.RawOptions;
import io.github.sparkmixpanel.option.Resource;
import io.github.sparkmixpanel.spark.events.EventTable;
import io.github.sparkmixpanel.spark.scan.SparkSettings;
import java.time.Clock;
import java.util.Map;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** The source behind {@code format("mixpanel")}. Spark makes one instance for each {@code load}. */
public final class MixpanelProvider implements TableProvider, DataSourceRegister {
  private @Nullable Table table;

  @Override
  public String shortName() {
    return "mixpanel";
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    return schemaOf(load(options.asCaseSensitiveMap()));
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    return load(options);
  }

  /** Loads once, so that "today" and a list of files are fixed for the DataFrame. */
  private Table load(Map<String, String> given) {
    if (table == null) {
      RawOptions raw = SparkSettings.options(given);
      Resource resource = raw.resource();
      Options options = raw.check(resource);
      table =
          switch (resource) {
            case EVENTS -> new EventTable(options, Environment.system(), Clock.systemUTC());
          };
    }
    return table;
  }

  @SuppressWarnings("deprecation") // Its successor, columns(), cannot give a StructType back.
  private static StructType schemaOf(Table table) {
    return table.schema();
  }
}
