package io.github.sparkmixpanel.spark.read.profiles;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.export.RecordDecoder;
import io.github.sparkmixpanel.client.files.IdentityMapping;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.ColumnOptions.MismatchedValues;
import io.github.sparkmixpanel.option.declared.FileOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.read.column.Coercion;
import io.github.sparkmixpanel.spark.read.column.Coercions;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import io.github.sparkmixpanel.spark.read.files.FileRowFormat;
import io.github.sparkmixpanel.spark.read.files.FileSet;
import io.github.sparkmixpanel.spark.read.files.FileTable;
import io.github.sparkmixpanel.spark.scan.MixpanelTable;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** The {@code identities} resource: a pipeline's identity mappings. */
public record IdentityFiles() implements FileRowFormat<IdentityMapping> {
  private static final List<StructField> COLUMNS =
      List.of(
          DataTypes.createStructField(IdentityMapping.DISTINCT_ID, DataTypes.StringType, false),
          DataTypes.createStructField(
              IdentityMapping.RESOLVED_DISTINCT_ID, DataTypes.StringType, true));

  public static MixpanelTable load(
      Options options, @Nullable StructType userSchema, SparkSession spark) {
    ScanColumns columns =
        new ScanColumns(List.of(), MismatchedValues.FAIL)
            .plusCore(FileTable.shown(COLUMNS, options));
    if (userSchema != null
        && !userSchema.catalogString().equals(columns.schema().catalogString())) {
      throw new ConfigException(
          "The columns of identities are fixed, as "
              + columns.schema().toDDL()
              + ": give no schema.");
    }
    return new FileTable<>(
        Resource.IDENTITIES,
        options,
        FileSet.list(options, FileOptions.FILES, spark),
        columns,
        new IdentityFiles());
  }

  @Override
  public RecordDecoder<List<IdentityMapping>> newDecoder(ScanColumns columns, String file) {
    return IdentityMapping.newDecoder();
  }

  @Override
  public Function<IdentityMapping, InternalRow> newConverter(
      ScanColumns columns, Supplier<UTF8String> file, RequestContext context) {
    Coercion text = Coercions.to(DataTypes.StringType, (type, value) -> {});
    return mapping ->
        new GenericInternalRow(
            columns.all().stream()
                .map(
                    column ->
                        switch (column.name()) {
                          case IdentityMapping.DISTINCT_ID -> text.apply(mapping.distinctId());
                          case IdentityMapping.RESOLVED_DISTINCT_ID ->
                              text.apply(mapping.resolvedDistinctId());
                          default -> file.get();
                        })
                .toArray());
  }
}
