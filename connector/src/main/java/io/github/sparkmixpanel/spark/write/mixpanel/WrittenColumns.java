package io.github.sparkmixpanel.spark.write.mixpanel;

import io.github.sparkmixpanel.client.ingest.EventRecords;
import io.github.sparkmixpanel.client.ingest.ProfileRecords;
import io.github.sparkmixpanel.client.ingest.RecordFormat;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.declared.WriteOptions.Operation;
import io.github.sparkmixpanel.spark.compat.Variants;
import io.github.sparkmixpanel.spark.read.column.PropertyFields;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Json;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import tools.jackson.databind.node.LongNode;
import tools.jackson.databind.node.ObjectNode;

/** The columns of a frame that are sent, checked against what the resource needs. */
record WrittenColumns(List<Sent> columns, JsonValues values) implements Serializable {
  private static final String LAST_SEEN = "last_seen";
  private static final List<String> OF_EVENTS =
      List.of(
          EventRecords.NAME,
          EventRecords.TIME,
          RecordFormat.DISTINCT_ID,
          EventRecords.INSERT_ID,
          RecordFormat.PROPERTIES);

  /** The connector makes these on a read, but a user's table may have its own. */
  private static final List<String> IDS = List.of("event_id", "original_event_id");

  /**
   * One column.
   *
   * @param name its role, or else its property
   */
  record Sent(int ordinal, String name, DataType type, boolean isOfEvent) implements Serializable {}

  static WrittenColumns ofEvents(StructType schema) {
    WrittenColumns all = of(schema, OF_EVENTS, name -> !isId(name), JsonValues.OF_RECORDS);
    all.require(EventRecords.NAME, StringType.class::isInstance, "STRING");
    all.require(
        EventRecords.TIME, DataTypes.TimestampType::equals, "TIMESTAMP, which alone is an instant");
    all.requireId(RecordFormat.DISTINCT_ID);
    all.find(EventRecords.INSERT_ID).ifPresent(given -> all.requireId(EventRecords.INSERT_ID));
    all.checkProperties(/* mayListNames= */ false);
    all.refuse(Lists.plus(EventRecords.FORBIDDEN, List.of("time")));
    Stream.of("bucket", "$bucket")
        .filter(name -> all.find(name).isPresent())
        .forEach(
            name ->
                RequestContexts.onDriver()
                    .warn(
                        "Mixpanel's interface hides events that have the property "
                            + name
                            + ". Rename that column."));
    return all;
  }

  /** Returns empty if no column or field has been renamed, or if their first names clash. */
  static Optional<WrittenColumns> ofEventsUnderFirstNames(StructType schema) {
    try {
      return Optional.of(schema)
          .filter(WrittenColumns::hasRenamedField)
          .map(any -> of(schema, OF_EVENTS, name -> !isId(name), JsonValues.UNDER_FIRST_NAMES))
          .filter(
              first ->
                  Lists.plus(EventRecords.FORBIDDEN, List.of("time")).stream()
                      .noneMatch(first.names()::contains));
    } catch (ConfigException clash) {
      return Optional.empty();
    }
  }

  static WrittenColumns ofEventIds(StructType schema) {
    return of(schema, List.of(), WrittenColumns::isId, JsonValues.OF_RECORDS);
  }

  /**
   * A frame that was read from Mixpanel has both last_seen and properties, and names a group in
   * distinct_id.
   */
  static WrittenColumns ofProfiles(StructType schema, ProfileRecords format) {
    boolean hasGroupId =
        has(schema, ProfileRecords.GROUP_ID) || !has(schema, RecordFormat.DISTINCT_ID);
    String id =
        format.groupKey() != null && hasGroupId
            ? ProfileRecords.GROUP_ID
            : RecordFormat.DISTINCT_ID;
    boolean hasProperties = has(schema, RecordFormat.PROPERTIES);
    if (hasProperties && has(schema, LAST_SEEN)) {
      RequestContexts.onDriver()
          .warn(
              "The column last_seen is not sent, so that Last Seen stays as it is. To set that, name it $last_seen.");
    }
    WrittenColumns all =
        of(
            schema,
            List.of(id, RecordFormat.PROPERTIES),
            name -> !(hasProperties && name.equalsIgnoreCase(LAST_SEEN)),
            JsonValues.OF_RECORDS);
    Operation operation = format.operation();
    all.requireId(id);
    all.checkProperties(operation == Operation.UNSET);
    all.refuse(format.reservedNames());
    if (all.columns.size() == 1 && operation != Operation.DELETE) {
      throw new ConfigException(
          "The frame has only the column " + id + ": add a column for each property.");
    }
    return all;
  }

  static WrittenColumns ofLookupTable(StructType schema) {
    WrittenColumns all = of(schema, List.of(), name -> true, JsonValues.OF_LOOKUP_TABLES);
    if (all.columns.size() < 2) {
      throw new ConfigException(
          "A lookup table needs its key as the first column, and at least one more.");
    }
    for (Sent column : all.columns) {
      DataType item = column.type() instanceof ArrayType list ? list.elementType() : column.type();
      all.require(
          column.name(),
          any -> !isObject(item) && !(item instanceof ArrayType),
          "a plain type or a list of one, since a lookup table holds no objects");
    }
    return all;
  }

  List<String> names() {
    return Lists.map(columns, Sent::name);
  }

  /** Returns a function for one task. */
  Function<InternalRow, ObjectNode> newConverter() {
    List<JsonValues.Converter> converters = Lists.map(columns, this::converterOf);
    return row -> {
      ObjectNode object = Json.object();
      for (int i = 0; i < columns.size(); i++) {
        Sent column = columns.get(i);
        object.set(
            column.name(),
            converters.get(i).orNull(JsonValues.valueOf(row, column.ordinal(), column.type())));
      }
      return object;
    };
  }

  /** Spark ignores case, so a role does. A property keeps its case. */
  private static WrittenColumns of(
      StructType schema, List<String> roles, Predicate<String> isWanted, JsonValues values) {
    Map<String, Sent> byName = new LinkedHashMap<>();
    for (int i = 0; i < schema.size(); i++) {
      StructField field = schema.fields()[i];
      String name =
          roles.stream()
              .filter(field.name()::equalsIgnoreCase)
              .findAny()
              .orElse(values.nameOf(field));
      Sent column = new Sent(i, name, field.dataType(), roles.equals(OF_EVENTS));
      if (isWanted.test(field.name()) && byName.put(name, column) != null) {
        throw new ConfigException(
            "The frame has two columns for " + name + ": drop or rename one.");
      }
    }
    WrittenColumns written = new WrittenColumns(List.copyOf(byName.values()), values);
    byName.values().forEach(written::converterOf);
    return written;
  }

  private static boolean isId(String column) {
    return IDS.stream().anyMatch(column::equalsIgnoreCase);
  }

  private static boolean hasRenamedField(DataType type) {
    if (type instanceof StructType struct) {
      return Stream.of(struct.fields())
          .anyMatch(
              field ->
                  !PropertyFields.propertyOf(field).equals(PropertyFields.presentPropertyOf(field))
                      || hasRenamedField(field.dataType()));
    }
    return (type instanceof ArrayType array && hasRenamedField(array.elementType()))
        || (type instanceof MapType map && hasRenamedField(map.valueType()));
  }

  private JsonValues.Converter converterOf(Sent column) {
    if (column.isOfEvent() && column.name().equals(EventRecords.TIME)) {
      return micros -> LongNode.valueOf((long) micros);
    }
    JsonValues.Converter plain = values.converter(column.type(), column.name());
    // A struct has every field in every row, so a null stands for a property that this event lacks.
    return column.isOfEvent()
            && column.name().equals(RecordFormat.PROPERTIES)
            && column.type() instanceof StructType
        ? value -> ((ObjectNode) plain.of(value)).removeNulls()
        : plain;
  }

  private static boolean has(StructType schema, String name) {
    return Stream.of(schema.fieldNames()).anyMatch(name::equalsIgnoreCase);
  }

  private static boolean isObject(DataType type) {
    return type instanceof MapType || type instanceof StructType || Variants.isVariant(type);
  }

  private Optional<Sent> find(String name) {
    return columns.stream().filter(column -> column.name().equals(name)).findAny();
  }

  private void checkProperties(boolean mayListNames) {
    Predicate<DataType> fits =
        type ->
            type instanceof StringType
                || isObject(type)
                || (mayListNames
                    && type instanceof ArrayType list
                    && list.elementType() instanceof StringType);
    find(RecordFormat.PROPERTIES)
        .ifPresent(
            given ->
                require(RecordFormat.PROPERTIES, fits, "JSON text, a map, a struct or a variant"));
  }

  private void requireId(String name) {
    require(
        name,
        type ->
            type instanceof StringType
                || JsonValues.isWhole(type)
                || (type instanceof DecimalType decimal && decimal.scale() == 0),
        "STRING or a whole number");
  }

  private void require(String name, Predicate<DataType> fits, String expected) {
    Sent column =
        find(name)
            .orElseThrow(
                () ->
                    new ConfigException(
                        "The frame has no column %s, but only %s. Add or rename one."
                            .formatted(name, names())));
    if (!fits.test(column.type())) {
      throw new ConfigException(
          "The column %s is of the type %s: make it %s."
              .formatted(name, column.type().sql(), expected));
    }
  }

  private void refuse(List<String> reserved) {
    for (String name : reserved) {
      if (find(name).isPresent()) {
        throw new ConfigException(
            "The column %s has a name that Mixpanel reserves: rename or drop it.".formatted(name));
      }
    }
  }
}
