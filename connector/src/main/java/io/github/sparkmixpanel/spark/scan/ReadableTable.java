package io.github.sparkmixpanel.spark.scan;

import java.util.Set;
import java.util.function.Supplier;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** A resource as one {@code load()} fixed it. */
public class ReadableTable implements SupportsRead {
  private final String name;
  private final StructType schema;
  private final Supplier<ScanBuilder> scanBuilders;

  public ReadableTable(String name, StructType schema, Supplier<ScanBuilder> scanBuilders) {
    this.name = name;
    this.schema = schema;
    this.scanBuilders = scanBuilders;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  @SuppressWarnings("deprecation") // Still abstract in Spark 3.5.
  public final StructType schema() {
    return schema;
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ);
  }

  @Override
  public final ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    return scanBuilders.get();
  }
}
