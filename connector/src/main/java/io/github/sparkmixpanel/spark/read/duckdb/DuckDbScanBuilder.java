package io.github.sparkmixpanel.spark.read.duckdb;

import io.github.sparkmixpanel.spark.scan.MixpanelScan;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownFilters;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Narrows a read of DuckDB to what a query needs. Spark checks every filter again. */
final class DuckDbScanBuilder implements SupportsPushDownFilters, SupportsPushDownRequiredColumns {
  private final DuckDbBatch everything;
  private List<SqlColumn> columns;
  private @Nullable SqlFilter filter;

  DuckDbScanBuilder(DuckDbBatch everything) {
    this.everything = everything;
    this.columns = everything.columns();
  }

  @Override
  public Filter[] pushFilters(Filter[] filters) {
    filter =
        Arrays.stream(filters)
            .flatMap(each -> SqlFilter.of(each, everything.columns()).stream())
            .reduce((a, b) -> a.join("AND", b))
            .orElse(null);
    return filters;
  }

  @Override
  public Filter[] pushedFilters() {
    return new Filter[0];
  }

  @Override
  public void pruneColumns(StructType required) {
    List<String> names = List.of(required.fieldNames());
    columns = columns.stream().filter(column -> names.contains(column.name())).toList();
  }

  @Override
  public Scan build() {
    return new MixpanelScan(
        new DuckDbBatch(
            everything.file(),
            everything.lockTimeout(),
            everything.source(),
            columns,
            filter,
            everything.size()));
  }
}
