package io.github.sparkmixpanel.spark.read.report;

import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.CompletenessOptions;
import io.github.sparkmixpanel.query.compute.rules.Completeness;
import io.github.sparkmixpanel.query.resource.Resource;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A report's columns.
 *
 * @param shown those of {@code SELECT *}
 * @param all the same and then {@code is_complete}, if the report can add that
 */
public record ReportColumns(StructType shown, StructType all) {
  /** The user's schema must be the start of the report's own. */
  public static ReportColumns of(
      Resource resource, Options options, List<ResultColumn> own, @Nullable StructType userSchema) {
    List<ResultColumn> all = resource.queryKind().isPresent() ? Completeness.addedTo(own) : own;
    boolean showsAll =
        resource.queryKind().isPresent() && options.has(CompletenessOptions.METADATA_COLUMNS);
    StructType shown = SparkValues.schemaFor(resource, showsAll ? all : own, userSchema);
    return new ReportColumns(
        shown, shown.size() == own.size() ? SparkValues.schemaFor(resource, all, null) : shown);
  }

  public List<StructField> hidden() {
    return List.of(all.fields()).subList(shown.size(), all.size());
  }

  /** The function plans a scan of the shown columns, or of all. */
  public ScanBuilder scanBuilder(Function<StructType, Scan> scans) {
    return new SupportsPushDownRequiredColumns() {
      private StructType read = shown;

      @Override
      public void pruneColumns(StructType required) {
        read =
            List.of(shown.fieldNames()).containsAll(List.of(required.fieldNames())) ? shown : all;
      }

      @Override
      public Scan build() {
        return scans.apply(read);
      }
    };
  }
}
