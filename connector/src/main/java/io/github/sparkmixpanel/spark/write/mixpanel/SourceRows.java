package io.github.sparkmixpanel.spark.write.mixpanel;

import io.github.sparkmixpanel.client.export.EventHasher;
import io.github.sparkmixpanel.client.ingest.EventRecords;
import io.github.sparkmixpanel.client.ingest.ProfileRecords;
import io.github.sparkmixpanel.client.ingest.RecordFormat;
import io.github.sparkmixpanel.client.ingest.SourceRow;
import io.github.sparkmixpanel.spark.compat.LogicalPlans;
import io.github.sparkmixpanel.spark.write.ColumnOrigins;
import io.github.sparkmixpanel.support.json.Json;
import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Reads a frame's rows for a write.
 *
 * @param underFirstNames null unless a column was renamed
 * @param ids the columns {@code event_id} and {@code original_event_id} of events
 * @param areIdsTheConnectors whether the frame's plan shows that a read made those
 */
record SourceRows(
    WrittenColumns columns,
    @Nullable WrittenColumns underFirstNames,
    @Nullable WrittenColumns ids,
    boolean areIdsTheConnectors)
    implements Serializable {
  /** Fails for columns that the format cannot take. */
  static SourceRows of(Dataset<Row> frame, RecordFormat format) {
    StructType schema = frame.schema();
    if (format instanceof ProfileRecords profiles) {
      return new SourceRows(WrittenColumns.ofProfiles(schema, profiles), null, null, false);
    }
    return new SourceRows(
        WrittenColumns.ofEvents(schema),
        WrittenColumns.ofEventsUnderFirstNames(schema).orElse(null),
        WrittenColumns.ofEventIds(schema),
        new ColumnOrigins(LogicalPlans.analyzed(frame))
            .supplied().stream().anyMatch("event_id"::equalsIgnoreCase));
  }

  /** Returns a function for one task. */
  Function<InternalRow, SourceRow> newReader() {
    Function<InternalRow, ObjectNode> toColumns = columns.newConverter();
    if (ids == null) {
      return toColumns.andThen(SourceRow::of);
    }
    Function<InternalRow, ObjectNode> toIds = ids.newConverter();
    Optional<Function<InternalRow, ObjectNode>> toFirstNames =
        Optional.ofNullable(underFirstNames).map(WrittenColumns::newConverter);
    EventHasher hasher = new EventHasher();
    return row -> {
      ObjectNode event = toColumns.apply(row);
      ObjectNode given = toIds.apply(row).removeNulls();
      return new SourceRow(
          event,
          toFirstNames.map(first -> first.apply(row)).orElse(event),
          given,
          usersIds(given, event, hasher));
    };
  }

  /** An id is the connector's only on proof, since a user's own may be a hash too. */
  private Set<String> usersIds(ObjectNode given, ObjectNode event, EventHasher hasher) {
    boolean isOfConnector =
        areIdsTheConnectors
            || given.valueStream().anyMatch(id -> isIdOf(id.asString(""), event, hasher));
    return given
        .propertyStream()
        .filter(id -> !isOfConnector || !EventHasher.looksLikeAnId(id.getValue().asString("")))
        .map(Map.Entry::getKey)
        .collect(Collectors.toSet());
  }

  /** Either the columns or the properties may be as they were read. */
  private static boolean isIdOf(String id, ObjectNode event, EventHasher hasher) {
    if (!EventHasher.looksLikeAnId(id)) {
      return false;
    }
    String name = event.path(EventRecords.NAME).asString("");
    ObjectNode ofColumns =
        Json.object().put("time", event.path(EventRecords.TIME).asLong(0) / 1000);
    ofColumns
        .set(RecordFormat.DISTINCT_ID, event.get(RecordFormat.DISTINCT_ID))
        .set("$insert_id", event.get(EventRecords.INSERT_ID));
    JsonNode properties = event.path(RecordFormat.PROPERTIES);
    return hasher.isIdOf(id, name, ofColumns.toString())
        || hasher.isIdOf(id, name, properties.stringValueOpt().orElseGet(properties::toString));
  }
}
