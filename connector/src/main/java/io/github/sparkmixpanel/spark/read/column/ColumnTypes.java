package io.github.sparkmixpanel.spark.read.column;

import io.github.sparkmixpanel.option.BadValueException;
import io.github.sparkmixpanel.option.ColumnList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.CharType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.VarcharType;

/** Checks the types that users declare. Throws {@link BadValueException}. */
final class ColumnTypes {
  private ColumnTypes() {}

  static List<StructField> parse(String ddl) {
    StructType declared;
    try {
      declared = StructType.fromDDL(ColumnList.ddl(ddl));
    } catch (Exception unparsable) { // Scala throws Spark's checked ParseException undeclared.
      throw new BadValueException(
          "write a name and a type for each column, with odd names in backticks, such as"
              + " plan STRING, `$city` STRING"
              + (ddl.matches("(?is).*\\bvariant\\b.*") ? " (VARIANT needs Spark 4)" : ""));
    }
    return Arrays.stream(declared.fields()).map(ColumnTypes::normalize).toList();
  }

  /** Makes everything nullable, since any property can be absent. */
  static StructField normalize(StructField field) {
    return DataTypes.createStructField(
        field.name(), normalize(field.dataType()), true, field.metadata());
  }

  private static DataType normalize(DataType type) {
    if (type instanceof ArrayType array) {
      return DataTypes.createArrayType(normalize(array.elementType()));
    }
    if (type instanceof MapType map && normalize(map.keyType()) instanceof StringType) {
      return DataTypes.createMapType(DataTypes.StringType, normalize(map.valueType()));
    }
    if (type instanceof StructType struct) {
      List<StructField> fields =
          Arrays.stream(struct.fields()).map(ColumnTypes::normalize).toList();
      return DataTypes.createStructType(PropertyFields.makeDistinct(fields, List.of()));
    }
    if (type instanceof CharType || type instanceof VarcharType) {
      return DataTypes.StringType;
    }
    if (ScalarCoercions.to(type).isEmpty()) {
      throw new BadValueException(
          "a property cannot be read as " + type.sql() + "; use STRING, also for a map's keys");
    }
    return type;
  }
}
