package io.github.sparkmixpanel.spark.read.duckdb;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.store.JavaValues;
import io.github.sparkmixpanel.store.sql.Sql;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import io.github.sparkmixpanel.store.sql.SqlType;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.ArrayBasedMapData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Reads one DuckDB type into Spark. The SQL reduces it to numbers, bytes, lists and structs, so
 * that no value passes through the JDBC driver's idea of a time zone. Text comes as bytes, which
 * the driver hands over several times faster, and which DuckDB compares as Spark does.
 *
 * @param select wraps a SQL expression of the type
 * @param convert turns what the driver then returns into Spark's internal form
 */
record ColumnReader(DataType type, UnaryOperator<String> select, UnaryOperator<Object> convert) {
  private static final Pattern DECIMAL = Pattern.compile("DECIMAL\\((\\d+),(\\d+)\\)");

  static ColumnReader of(SqlType type) {
    return of(type, 0);
  }

  @Nullable Object read(ResultSet row, int column) throws SQLException {
    return read(
        type instanceof StringType ? row.getBytes(column) : JavaValues.of(row.getObject(column)));
  }

  private @Nullable Object read(@Nullable Object value) {
    return value == null ? null : convert.apply(value);
  }

  private static ColumnReader of(SqlType type, int depth) {
    if (type instanceof SqlType.ListOf list) {
      return list(of(list.item(), depth + 1), depth);
    }
    if (type instanceof SqlType.MapOf map) {
      return map(of(map.key(), depth + 1), of(map.value(), depth + 1), depth);
    }
    if (type instanceof SqlType.StructOf struct) {
      return struct(struct.fields(), depth);
    }
    return scalar(type.sql());
  }

  private static ColumnReader scalar(String name) {
    Matcher decimal = DECIMAL.matcher(name);
    if (decimal.matches()) {
      return decimal(Integer.parseInt(decimal.group(1)), Integer.parseInt(decimal.group(2)));
    }
    return switch (name) {
      case "BOOLEAN" -> cast(DataTypes.BooleanType, name);
      case "TINYINT" -> cast(DataTypes.ByteType, name);
      case "SMALLINT", "UTINYINT" -> cast(DataTypes.ShortType, "SMALLINT");
      case "INTEGER", "USMALLINT" -> cast(DataTypes.IntegerType, "INTEGER");
      case "BIGINT", "UINTEGER" -> cast(DataTypes.LongType, "BIGINT");
      case "UBIGINT", "HUGEINT", "UHUGEINT" -> decimal(38, 0);
      case "FLOAT" -> cast(DataTypes.FloatType, name);
      case "DOUBLE" -> cast(DataTypes.DoubleType, name);
      case "BLOB" -> cast(DataTypes.BinaryType, name);
      case "DATE" ->
          new ColumnReader(
              DataTypes.DateType,
              sql ->
                  Infinities.DAYS.replaceIn(sql, "(" + sql + " - DATE '1970-01-01')") + "::INTEGER",
              value -> value);
      case "TIMESTAMP", "TIMESTAMP_S", "TIMESTAMP_MS", "TIMESTAMP_NS", "TIMESTAMP WITH TIME ZONE" ->
          new ColumnReader(
              DataTypes.TimestampType,
              sql -> Infinities.MICROS.replaceIn(sql, "epoch_us(" + sql + ")"),
              value -> value);
      default ->
          new ColumnReader(
              DataTypes.StringType,
              sql -> "encode((" + sql + ")::VARCHAR)",
              value -> UTF8String.fromBytes((byte[]) value));
    };
  }

  private static ColumnReader cast(DataType type, String sqlType) {
    return new ColumnReader(type, sql -> "(" + sql + ")::" + sqlType, value -> value);
  }

  private static ColumnReader decimal(int precision, int scale) {
    return new ColumnReader(
        DataTypes.createDecimalType(precision, scale),
        sql -> "(" + sql + ")::DECIMAL(" + precision + "," + scale + ")",
        value -> Decimal.apply((BigDecimal) value, precision, scale));
  }

  private static ColumnReader list(ColumnReader item, int depth) {
    return new ColumnReader(
        DataTypes.createArrayType(item.type), sql -> item.selectEach(sql, depth), item::readEach);
  }

  private static ColumnReader map(ColumnReader key, ColumnReader value, int depth) {
    return new ColumnReader(
        DataTypes.createMapType(key.type, value.type),
        sql ->
            structSql(
                sql,
                List.of(
                    key.selectEach("map_keys(" + sql + ")", depth),
                    value.selectEach("map_values(" + sql + ")", depth))),
        entries -> {
          List<?> both = valuesOf(entries);
          return new ArrayBasedMapData(key.readEach(both.get(0)), value.readEach(both.get(1)));
        });
  }

  private static ColumnReader struct(List<SqlColumn> fields, int depth) {
    List<ColumnReader> readers = fields.stream().map(field -> of(field.type(), depth + 1)).toList();
    List<Integer> positions = IntStream.range(0, fields.size()).boxed().toList();
    return new ColumnReader(
        DataTypes.createStructType(
            positions.stream()
                .map(
                    i ->
                        DataTypes.createStructField(
                            fields.get(i).name(), readers.get(i).type, true))
                .toList()),
        sql ->
            structSql(
                sql,
                positions.stream()
                    .map(
                        i ->
                            readers
                                .get(i)
                                .select
                                .apply("(" + sql + ")." + Sql.name(fields.get(i).name())))
                    .toList()),
        struct -> {
          List<?> values = valuesOf(struct);
          return new GenericInternalRow(
              positions.stream().map(i -> readers.get(i).read(values.get(i))).toArray());
        });
  }

  private String selectEach(String list, int depth) {
    String item = "_item" + depth;
    return "list_transform(%s, lambda %s: %s)".formatted(list, item, select.apply(item));
  }

  private GenericArrayData readEach(Object list) {
    return new GenericArrayData(((List<?>) list).stream().map(this::read).toArray());
  }

  private static String structSql(String whole, List<String> parts) {
    return IntStream.range(0, parts.size())
        .mapToObj(i -> "f" + i + " := " + parts.get(i))
        .collect(joining(", ", "CASE WHEN " + whole + " IS NOT NULL THEN struct_pack(", ") END"));
  }

  private static List<?> valuesOf(Object struct) {
    return new ArrayList<>(((Map<?, ?>) struct).values());
  }
}
