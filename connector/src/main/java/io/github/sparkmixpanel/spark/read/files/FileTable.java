package io.github.sparkmixpanel.spark.read.files;

import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.FileOptions;
import io.github.sparkmixpanel.option.declared.ProfileOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.read.column.OriginColumns;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import io.github.sparkmixpanel.spark.scan.MixpanelScan;
import io.github.sparkmixpanel.spark.scan.MixpanelTable;
import io.github.sparkmixpanel.spark.session.QueryContext;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Profiles or identities from files. Spark applies the filters. */
public final class FileTable<R> extends MixpanelTable {

  private final Options options;
  private final FileSet files;
  private final ScanColumns columns;
  private final FileRowFormat<R> format;

  public FileTable(
      Resource resource,
      Options options,
      FileSet files,
      ScanColumns columns,
      FileRowFormat<R> format) {
    super(nameOf(resource), null, columns.schema());
    this.options = options;
    this.files = files;
    this.columns = columns;
    this.format = format;
  }

  /** Returns a resource's own columns, and {@code source_file} if the options show it. */
  public static List<StructField> shown(List<StructField> core, Options options) {
    OriginColumns.requireFitting(options, FileOptions.METADATA_COLUMNS, /* isOfFiles= */ true);
    return options.has(FileOptions.METADATA_COLUMNS)
        ? Lists.plus(core, List.of(OriginColumns.SOURCE_FILE))
        : core;
  }

  @Override
  public ScanBuilder newScanBuilder(QueryContext query) {
    return new SupportsPushDownRequiredColumns() {
      private ScanColumns needed = columns;

      @Override
      public void pruneColumns(StructType required) {
        needed = columns.plusCore(metadataFields()).prune(required);
      }

      @Override
      public Scan build() {
        return new MixpanelScan(new FileBatch<>(FileTable.this, needed, query.spark()));
      }
    };
  }

  @Override
  public List<Object> identity() {
    return List.of(options, files, columns);
  }

  @Override
  public List<StructField> metadataFields() {
    return columns.withFreeNames(List.of(OriginColumns.SOURCE_FILE));
  }

  FileSet files() {
    return files;
  }

  List<FilePartition<R>> partitions(ScanColumns needed, SparkSession spark) {
    Optional<Integer> limit = options.find(ProfileOptions.LIMIT);
    return Lists.map(
        limit.isPresent() ? List.of(files.inTurn(spark)) : files.partitions(spark),
        splits ->
            new FilePartition<>(
                splits,
                format,
                needed,
                options.get(FileOptions.MALFORMED_LINES),
                limit.map(Long::valueOf).orElse(Long.MAX_VALUE)));
  }
}
