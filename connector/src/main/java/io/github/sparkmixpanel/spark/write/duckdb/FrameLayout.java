package io.github.sparkmixpanel.spark.write.duckdb;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.DistinctNames;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import io.github.sparkmixpanel.spark.write.ColumnOrigins;
import io.github.sparkmixpanel.store.load.TableWrite;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import io.github.sparkmixpanel.store.sql.SqlType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * How a DataFrame's columns are staged and stored.
 *
 * @param conversions a Spark expression for each column, over columns named by position
 * @param stagedSchema the schema of the Parquet files
 */
record FrameLayout(List<String> conversions, StructType stagedSchema, List<SqlColumn> columns) {
  private record Stored(String conversion, DataType stagedType, SqlType type) {}

  /** The original event ids, if they are wanted, come after the frame's own columns. */
  static FrameLayout of(StructType schema, boolean withOriginalIds) {
    List<String> names = List.of(schema.fieldNames());
    if (names.isEmpty() || !DistinctNames.of(names, List.of()).equals(names)) {
      throw new ConfigException(
          "DuckDB needs at least one column, and names that differ by more than case, but the columns are "
              + names
              + ". Rename them.");
    }
    List<String> conversions = new ArrayList<>();
    List<StructField> staged = new ArrayList<>();
    List<SqlColumn> columns = new ArrayList<>();
    for (StructField field : schema.fields()) {
      String position = TableWrite.stagedName(columns.size());
      Stored stored = stored(field, position);
      conversions.add(stored.conversion());
      staged.add(DataTypes.createStructField(position, stored.stagedType(), true));
      columns.add(new SqlColumn(field.name(), stored.type()));
    }
    if (withOriginalIds) {
      String position = TableWrite.stagedName(columns.size());
      conversions.add(position);
      staged.add(DataTypes.createStructField(position, DataTypes.StringType, true));
    }
    return new FrameLayout(conversions, DataTypes.createStructType(staged), columns);
  }

  Dataset<Row> convert(Dataset<Row> frame) {
    Dataset<Row> all =
        conversions.size() > columns.size()
            ? frame.select(functions.col("*"), frame.metadataColumn(ColumnOrigins.ORIGINAL_ID))
            : frame;
    return all.toDF(stagedSchema.fieldNames()).selectExpr(conversions.toArray(String[]::new));
  }

  /** What DuckDB has no type for is stored as JSON if it is nested, or else as text. */
  private static Stored stored(StructField field, String position) {
    DataType staged = DuckDbTypes.staged(field.dataType());
    Optional<SqlType> own = DuckDbTypes.sqlType(staged);
    boolean isProperties = field.name().equals(ScanColumns.PROPERTIES);
    boolean nested =
        staged instanceof ArrayType
            || staged instanceof MapType
            || staged instanceof StructType
            || staged.typeName().equals("variant");
    if (nested && (isProperties || own.isEmpty())) {
      return new Stored(
          "to_json(" + position + ", map('timeZone', 'UTC', 'ignoreNullFields', 'false'))",
          DataTypes.StringType,
          SqlType.JSON);
    }
    if (own.isEmpty()) {
      return new Stored(
          "string(" + position + ")", DataTypes.StringType, new SqlType.Named("VARCHAR"));
    }
    return new Stored(
        position, staged, isProperties && staged instanceof StringType ? SqlType.JSON : own.get());
  }
}
