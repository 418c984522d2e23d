package io.github.sparkmixpanel.spark;

import io.github.sparkmixpanel.spark.scan.MixpanelTable;
import io.github.sparkmixpanel.spark.session.QueryContext;
import io.github.sparkmixpanel.support.Lazy;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The table for a schema that Spark hands over, which it does for a write and for a read with the
 * user's schema alike. A write only sees that it cannot be written to, and goes on to {@link
 * MixpanelProvider} with its mode. A read asks for the schema, and that loads it.
 */
final class DeferredTable extends MixpanelTable {
  private final Lazy<MixpanelTable> read;

  DeferredTable(StructType schema, Supplier<MixpanelTable> read) {
    super("mixpanel", null, schema);
    this.read = new Lazy<>(read);
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ, TableCapability.MICRO_BATCH_READ);
  }

  @Override
  public String name() {
    return read.get().name();
  }

  @Override
  public StructType schema() {
    return read.get().schema();
  }

  @Override
  public List<StructField> metadataFields() {
    return read.get().metadataFields();
  }

  @Override
  public Optional<Long> projectId() {
    return read.get().projectId();
  }

  @Override
  public Optional<Object> idScope() {
    return read.get().idScope();
  }

  @Override
  public List<Object> identity() {
    return read.get().identity();
  }

  @Override
  public ScanBuilder newScanBuilder(QueryContext query) {
    return read.get().newScanBuilder(query);
  }
}
