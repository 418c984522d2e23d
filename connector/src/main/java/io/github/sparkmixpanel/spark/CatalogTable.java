package io.github.sparkmixpanel.spark;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.spark.scan.MixpanelTable;
import io.github.sparkmixpanel.spark.session.QueryContext;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/**
 * A catalog's table. Spark gives it a read's own options only with each scan, so it loads again.
 *
 * <p>Each statement loads the table anew, and Spark finds a cached one by equality. A plain {@code
 * load()} is equal to no other, so that it never gets the stale rows of an earlier one.
 */
final class CatalogTable extends MixpanelTable {
  private final MixpanelTable plain;
  private final Function<Map<String, String>, MixpanelTable> loader;
  private final Map<Map<String, String>, MixpanelTable> byOptions = new ConcurrentHashMap<>();

  private CatalogTable(MixpanelTable plain, Function<Map<String, String>, MixpanelTable> loader) {
    super(plain.name(), plain.projectId().orElse(null), plain.schema());
    this.plain = plain;
    this.loader = loader;
  }

  static CatalogTable load(Function<Map<String, String>, MixpanelTable> loader) {
    return new CatalogTable(loader.apply(Map.of()), loader);
  }

  @Override
  public List<Object> identity() {
    return plain.identity();
  }

  @Override
  public Optional<Object> idScope() {
    return plain.idScope();
  }

  @Override
  public Set<TableCapability> capabilities() {
    return plain.capabilities();
  }

  @Override
  public List<StructField> metadataFields() {
    return plain.metadataFields();
  }

  @Override
  public ScanBuilder newScanBuilder(QueryContext query) {
    return plain.newScanBuilder(query);
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    if (options.isEmpty()) {
      return super.newScanBuilder(options);
    }
    MixpanelTable table = byOptions.computeIfAbsent(options.asCaseSensitiveMap(), loader);
    if (!table.schema().equals(schema())) {
      throw new ConfigException(
          "Options on a read cannot change the columns of the catalog's table %s. Set them on the catalog, or use format(\"mixpanel\")."
              .formatted(name()));
    }
    return table.newScanBuilder(options);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CatalogTable table
        && name().equals(table.name())
        && schema().equals(table.schema())
        && identity().equals(table.identity());
  }

  @Override
  public int hashCode() {
    return Objects.hash(name(), schema());
  }
}
