package io.github.sparkmixpanel.spark.scan;

import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.session.QueryContext;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.connector.catalog.MetadataColumn;
import org.apache.spark.sql.connector.catalog.SupportsMetadataColumns;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** The table that one {@code load()} returns. */
public abstract class MixpanelTable implements SupportsRead, SupportsMetadataColumns {
  private record HiddenColumn(String name, DataType dataType, boolean isNullable)
      implements MetadataColumn {}

  private final String name;
  private final @Nullable Long projectId;
  private final StructType schema;

  protected MixpanelTable(String name, @Nullable Long projectId, StructType schema) {
    this.name = name;
    this.projectId = projectId;
    this.schema = schema;
  }

  public static String nameOf(Resource resource) {
    return "mixpanel." + Spelling.of(resource);
  }

  /** Starts a scan. Relative dates count from the query's today, however old the table is. */
  public abstract ScanBuilder newScanBuilder(QueryContext query);

  /** Returns the values that decide the rows, with relative dates as they were at the load. */
  public abstract List<Object> identity();

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    return newScanBuilder(QueryContext.current());
  }

  public Optional<Long> projectId() {
    return Optional.ofNullable(projectId);
  }

  /** Returns what the rows' ids are unique within, if that is known. */
  public Optional<Object> idScope() {
    return Optional.empty();
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  @SuppressWarnings("deprecation") // Still abstract in Spark 3.5.
  public StructType schema() {
    return schema;
  }

  /** Returns the columns that {@code SELECT *} leaves out. */
  public List<StructField> metadataFields() {
    return List.of();
  }

  @Override
  public final MetadataColumn[] metadataColumns() {
    return metadataFields().stream()
        .map(field -> new HiddenColumn(field.name(), field.dataType(), field.nullable()))
        .toArray(MetadataColumn[]::new);
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ);
  }
}
