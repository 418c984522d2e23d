package io.github.sparkmixpanel.spark.read.column;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.support.json.JsonSlice;
import io.github.sparkmixpanel.support.json.JsonSlice.Kind;
import java.math.BigInteger;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** Finds a type for each property in a sample. The result does not depend on the rows' order. */
final class SchemaInference {
  private static final int MAX_COLUMNS = 2000;

  /** An object with more keys is used as a map, and one nested deeper is rare: both stay JSON. */
  private static final int MAX_STRUCT_FIELDS = 100;

  private static final int MAX_DEPTH = 8;

  private final Set<String> leftOut;
  private final SortedMap<String, Shape> properties = new TreeMap<>();

  SchemaInference(Set<String> leftOut) {
    this.leftOut = leftOut;
  }

  void observe(JsonSlice object) {
    Map<String, JsonSlice> members = object.members();
    members.keySet().removeAll(leftOut);
    observeMembers(members, properties, 1);
    if (properties.size() > MAX_COLUMNS) {
      throw new ConfigException(
          "Option 'infer_schema' found more than 2,000 properties: name the ones you need in"
              + " 'columns' instead.");
    }
  }

  /** Returns one field for each property, named exactly after it, in the order of the names. */
  List<StructField> fields() {
    return fieldsOf(properties);
  }

  private static void observeMembers(
      Map<String, JsonSlice> members, Map<String, Shape> shapes, int depth) {
    members.forEach(
        (name, value) -> shapes.computeIfAbsent(name, n -> new Shape()).add(value, depth));
  }

  private static List<StructField> fieldsOf(SortedMap<String, Shape> shapes) {
    return shapes.entrySet().stream()
        .map(entry -> DataTypes.createStructField(entry.getKey(), entry.getValue().type(), true))
        .toList();
  }

  /** The types seen for one property, or for one field or item inside it. */
  private static final class Shape {
    private static final Pattern INTEGER = Pattern.compile("-?\\d+");
    private static final int DOUBLE_BITS = 53;

    private final Set<Kind> kinds = EnumSet.noneOf(Kind.class);
    private final SortedMap<String, Shape> members = new TreeMap<>();
    private @Nullable Shape items;
    private boolean hasFraction;
    private int widestInteger;

    void add(JsonSlice value, int depth) {
      Kind kind = depth > MAX_DEPTH ? Kind.STRING : value.kind();
      if (kind != Kind.NULL) {
        kinds.add(kind);
      }
      if (kind == Kind.NUMBER) {
        addNumber(value.json());
      } else if (kind == Kind.OBJECT && members.size() <= MAX_STRUCT_FIELDS) {
        observeMembers(value.members(), members, depth + 1);
      } else if (kind == Kind.ARRAY) {
        Shape shape = requireNonNullElse(items, new Shape());
        value.items().forEach(item -> shape.add(item, depth + 1));
        items = shape;
      }
    }

    DataType type() {
      if (kinds.size() != 1) {
        return DataTypes.StringType;
      }
      return switch (kinds.iterator().next()) {
        case BOOLEAN -> DataTypes.BooleanType;
        case NUMBER -> numberType();
        case ARRAY -> DataTypes.createArrayType(requireNonNull(items).type());
        case OBJECT -> objectType();
        case STRING, NULL -> DataTypes.StringType;
      };
    }

    private void addNumber(String text) {
      if (INTEGER.matcher(text).matches()) {
        widestInteger = Math.max(widestInteger, new BigInteger(text).bitLength());
      } else {
        hasFraction = true;
      }
    }

    /** A number that would lose digits is safer as text. */
    private DataType numberType() {
      if (hasFraction) {
        return widestInteger <= DOUBLE_BITS ? DataTypes.DoubleType : DataTypes.StringType;
      }
      return widestInteger < Long.SIZE ? DataTypes.LongType : DataTypes.StringType;
    }

    private DataType objectType() {
      return members.isEmpty() || members.size() > MAX_STRUCT_FIELDS
          ? DataTypes.StringType
          : DataTypes.createStructType(PropertyFields.makeDistinct(fieldsOf(members), List.of()));
    }
  }
}
