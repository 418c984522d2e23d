package io.github.sparkmixpanel.spark.read.profiles;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.export.RecordDecoder;
import io.github.sparkmixpanel.client.files.ProfileLines;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.ColumnOptions.MismatchedValues;
import io.github.sparkmixpanel.option.declared.FileOptions;
import io.github.sparkmixpanel.option.declared.ProfileOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.read.column.ColumnPlanner;
import io.github.sparkmixpanel.spark.read.column.ScanColumn;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import io.github.sparkmixpanel.spark.read.files.FilePartition;
import io.github.sparkmixpanel.spark.read.files.FileRowFormat;
import io.github.sparkmixpanel.spark.read.files.FileSet;
import io.github.sparkmixpanel.spark.read.files.FileSplit;
import io.github.sparkmixpanel.spark.read.files.FileTable;
import io.github.sparkmixpanel.spark.scan.MixpanelTable;
import io.github.sparkmixpanel.spark.scan.RowSource;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.support.json.Envelope;
import io.github.sparkmixpanel.support.json.JsonSlice;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** The {@code profiles} resource, from files. */
record ProfileFiles() implements FileRowFormat<Envelope> {
  private static final Set<Option<?>> NEED_NO_MIXPANEL =
      Set.of(ProfileOptions.LIMIT, ProfileOptions.MAX_WORKERS);

  static MixpanelTable load(Options options, @Nullable StructType userSchema, SparkSession spark) {
    ProfileOptions.GROUP.options().stream()
        .filter(option -> !NEED_NO_MIXPANEL.contains(option))
        .forEach(
            option ->
                options.refuseTogether(
                    option,
                    FileOptions.FILES,
                    "only Mixpanel applies it, so filter the DataFrame instead"));
    FileSet files = FileSet.list(options, FileOptions.FILES, spark);
    ScanColumns columns =
        new ColumnPlanner(
                options,
                FileTable.shown(ProfileColumns.CORE, options),
                Set.of(ProfileColumns.LAST_SEEN_PROPERTY))
            .plan(userSchema, (size, sink) -> sample(files.inTurn(spark), options, size, sink));
    return new FileTable<>(Resource.PROFILES, options, files, columns, new ProfileFiles());
  }

  @Override
  public RecordDecoder<List<Envelope>> newDecoder(ScanColumns columns, String file) {
    return new ProfileLines(ProfileColumns.neededBy(columns), file);
  }

  @Override
  public Function<Envelope, InternalRow> newConverter(
      ScanColumns columns, Supplier<UTF8String> file, RequestContext context) {
    return ProfileColumns.newConverter(columns, file::get, context);
  }

  private static void sample(
      List<FileSplit> splits, Options options, int size, Consumer<JsonSlice> sink) {
    ScanColumn json = new ScanColumn(ProfileColumns.PROPERTIES, null);
    FilePartition<Envelope> first =
        new FilePartition<>(
            splits,
            new ProfileFiles(),
            new ScanColumns(List.of(json), MismatchedValues.NULL),
            options.get(FileOptions.MALFORMED_LINES),
            size);
    try (RowSource rows = first.open(RequestContexts.onDriver())) {
      for (InternalRow row = rows.next(); row != null; row = rows.next()) {
        if (!row.isNullAt(0)) {
          sink.accept(JsonSlice.of(row.getString(0)));
        }
      }
    }
  }
}
