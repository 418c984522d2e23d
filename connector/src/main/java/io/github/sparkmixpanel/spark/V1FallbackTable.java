package io.github.sparkmixpanel.spark;

import java.util.Set;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.types.StructType;

/**
 * A table that can do nothing, so that Spark turns to the provider's V1 interface. Only that is
 * told which session is reading, and a view's name means another thing in each.
 */
final class V1FallbackTable implements Table {
  @Override
  public String name() {
    return "mixpanel";
  }

  @Override
  @SuppressWarnings("deprecation") // Still abstract in Spark 3.5.
  public StructType schema() {
    return new StructType();
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of();
  }
}
