package io.github.sparkmixpanel.spark.write.mixpanel;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.spark.compat.Variants;
import io.github.sparkmixpanel.spark.read.column.PropertyFields;
import io.github.sparkmixpanel.support.json.Json;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.ByteType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.ShortType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Turns Spark's values into JSON. What JSON cannot hold is kept, for the row's check to refuse. */
enum JsonValues {
  OF_RECORDS,
  /** Names a renamed field by the property that once filled it. */
  UNDER_FIRST_NAMES,
  /** Gives times in RFC 3339, with their zone. */
  OF_LOOKUP_TABLES;

  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final char REPLACEMENT = 0xFFFD;

  /** Converts a value that is not null. */
  @FunctionalInterface
  interface Converter {
    JsonNode of(Object value);

    default JsonNode orNull(@Nullable Object value) {
      return value == null ? NODES.nullNode() : of(value);
    }
  }

  String nameOf(StructField field) {
    return this == UNDER_FIRST_NAMES
        ? PropertyFields.propertyOf(field)
        : PropertyFields.presentPropertyOf(field);
  }

  /** Fails for a type that Mixpanel has nothing like. */
  Converter converter(DataType type, String column) {
    if (type instanceof StringType) {
      return value -> text((UTF8String) value);
    } else if (type instanceof BooleanType) {
      return value -> NODES.booleanNode((Boolean) value);
    } else if (isWhole(type)) {
      return value -> NODES.numberNode(((Number) value).longValue());
    } else if (type instanceof DoubleType) {
      return value -> NODES.numberNode((double) value);
    } else if (type instanceof FloatType) {
      return value ->
          NODES.numberNode(Double.parseDouble(value.toString())); // Widening would add digits.
    } else if (type instanceof DecimalType) {
      return value -> NODES.numberNode(((Decimal) value).toJavaBigDecimal());
    } else if (type instanceof DateType) {
      return value -> NODES.stringNode(LocalDate.ofEpochDay((int) value).toString());
    } else if (type instanceof TimestampType || type instanceof TimestampNTZType) {
      return value -> time((long) value);
    } else if (type instanceof NullType) {
      return value -> NODES.nullNode();
    } else if (Variants.isVariant(type)) {
      return value -> Json.tryParse(value.toString()).orElseGet(() -> NODES.numberNode(Double.NaN));
    }
    return ofNested(type, column);
  }

  static boolean isWhole(DataType type) {
    return type instanceof ByteType
        || type instanceof ShortType
        || type instanceof IntegerType
        || type instanceof LongType;
  }

  private JsonNode time(long micros) {
    String utc = Instant.ofEpochMilli(Math.floorDiv(micros, 1000)).toString();
    return NODES.stringNode(this == OF_LOOKUP_TABLES ? utc : utc.replace("Z", ""));
  }

  static @Nullable Object valueOf(InternalRow row, int ordinal, DataType type) {
    return row.isNullAt(ordinal) ? null : row.get(ordinal, type);
  }

  private Converter ofNested(DataType type, String column) {
    if (type instanceof ArrayType array) {
      Converter item = converter(array.elementType(), column);
      return value ->
          NODES.arrayNode().addAll(itemsOf((ArrayData) value, array.elementType(), item));
    } else if (type instanceof MapType map
        && (map.keyType() instanceof StringType || isWhole(map.keyType()))) {
      return ofMap(map, converter(map.valueType(), column));
    } else if (type instanceof StructType struct
        && Set.copyOf(List.of(struct.fieldNames())).size() == struct.size()) {
      return ofStruct(
          struct.fields(),
          Stream.of(struct.fields()).map(field -> converter(field.dataType(), column)).toList());
    }
    throw new ConfigException(
        "The column %s holds the type %s, which Mixpanel has nothing like. Cast it to a string, or drop it."
            .formatted(column, type.sql()));
  }

  private static Converter ofMap(MapType type, Converter item) {
    return value -> {
      MapData map = (MapData) value;
      List<JsonNode> values = itemsOf(map.valueArray(), type.valueType(), item);
      ObjectNode object = NODES.objectNode();
      for (int i = 0; i < values.size(); i++) {
        object.set(map.keyArray().get(i, type.keyType()).toString(), values.get(i));
      }
      return object;
    };
  }

  private Converter ofStruct(StructField[] fields, List<Converter> converters) {
    List<String> names = Stream.of(fields).map(this::nameOf).toList();
    return value -> {
      ObjectNode object = NODES.objectNode();
      for (int i = 0; i < fields.length; i++) {
        object.set(
            names.get(i),
            converters.get(i).orNull(valueOf((InternalRow) value, i, fields[i].dataType())));
      }
      return object;
    };
  }

  private static List<JsonNode> itemsOf(ArrayData array, DataType type, Converter item) {
    return IntStream.range(0, array.numElements())
        .mapToObj(i -> item.orNull(array.isNullAt(i) ? null : array.get(i, type)))
        .toList();
  }

  /** Decoding would silently replace bytes that are no UTF-8. */
  private static JsonNode text(UTF8String value) {
    String text = value.toString();
    boolean isValid =
        text.indexOf(REPLACEMENT) < 0 || Arrays.equals(text.getBytes(UTF_8), value.getBytes());
    return isValid ? NODES.stringNode(text) : NODES.binaryNode(value.getBytes().clone());
  }
}
