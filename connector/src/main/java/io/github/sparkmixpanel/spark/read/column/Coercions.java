package io.github.sparkmixpanel.spark.read.column;

import io.github.sparkmixpanel.spark.compat.StringMapWriter;
import io.github.sparkmixpanel.support.json.JsonSlice;
import io.github.sparkmixpanel.support.json.JsonSlice.Kind;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.ArrayBasedMapData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Builds coercions. Inside an array, map or struct, only the part that does not fit is null. */
public final class Coercions {
  private Coercions() {}

  /** The type must be one that a property can be read as. */
  public static Coercion to(DataType type, BiConsumer<DataType, JsonSlice> onMismatch) {
    Function<JsonSlice, @Nullable Object> convert = converter(type, onMismatch);
    return value -> {
      if (value == null || value.kind() == Kind.NULL) {
        return null;
      }
      Object converted = convert.apply(value);
      if (converted == null) {
        onMismatch.accept(type, value);
      }
      return converted;
    };
  }

  /** The same for a whole column, whose value need last only until the next row. */
  static Coercion toColumn(DataType type, BiConsumer<DataType, JsonSlice> onMismatch) {
    Coercion general = to(type, onMismatch);
    if (!(type instanceof MapType map && map.valueType() instanceof StringType)) {
      return general;
    }
    StringMapWriter writer = new StringMapWriter();
    return value -> {
      Object written = value == null || value.kind() != Kind.OBJECT ? null : writer.write(value);
      return written == null ? general.apply(value) : written;
    };
  }

  private static Function<JsonSlice, @Nullable Object> converter(
      DataType type, BiConsumer<DataType, JsonSlice> onMismatch) {
    if (type instanceof ArrayType array) {
      Coercion item = to(array.elementType(), onMismatch);
      return value -> value.kind() == Kind.ARRAY ? arrayOf(value.items(), item) : null;
    }
    if (type instanceof MapType map) {
      Coercion entry = to(map.valueType(), onMismatch);
      return value -> value.kind() == Kind.OBJECT ? mapOf(value.members(), entry) : null;
    }
    if (type instanceof StructType struct) {
      List<String> names = Arrays.stream(struct.fields()).map(PropertyFields::propertyOf).toList();
      List<Coercion> fields =
          Arrays.stream(struct.fields()).map(field -> to(field.dataType(), onMismatch)).toList();
      return value -> value.kind() == Kind.OBJECT ? structOf(value.members(), names, fields) : null;
    }
    return ScalarCoercions.to(type).orElseThrow();
  }

  private static GenericArrayData arrayOf(Collection<JsonSlice> items, Coercion item) {
    return new GenericArrayData(items.stream().map(item::apply).toArray());
  }

  private static ArrayBasedMapData mapOf(Map<String, JsonSlice> members, Coercion entry) {
    Object[] keys = members.keySet().stream().map(UTF8String::fromString).toArray();
    return new ArrayBasedMapData(new GenericArrayData(keys), arrayOf(members.values(), entry));
  }

  private static InternalRow structOf(
      Map<String, JsonSlice> members, List<String> names, List<Coercion> fields) {
    return new GenericInternalRow(
        IntStream.range(0, names.size())
            .mapToObj(i -> fields.get(i).apply(members.get(names.get(i))))
            .toArray());
  }
}
