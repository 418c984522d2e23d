package io.github.sparkmixpanel.spark.events;

import io.github.sparkmixpanel.export.Decoding;
import io.github.sparkmixpanel.export.Event;
import io.github.sparkmixpanel.export.EventHasher;
import io.github.sparkmixpanel.json.JsonSlice;
import java.io.Serializable;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * How an event becomes a row.
 *
 * @param zoneIsGiven whether the user set {@code project_timezone}
 */
record EventRowFormat(StructType schema, ZoneId zone, boolean zoneIsGiven, Decoding decoding)
    implements Serializable {

  EventRowFormat withSchema(StructType pruned) {
    return new EventRowFormat(pruned, zone, zoneIsGiven, decoding);
  }

  /** Returns a converter for one task. It reuses its row, and its strings point into the event. */
  Function<Event, InternalRow> newConverter() {
    List<Function<Event, @Nullable Object>> columns =
        Arrays.stream(schema.fieldNames()).map(EventColumn::named).map(this::reader).toList();
    @Nullable Object[] values = new Object[columns.size()];
    InternalRow row = new GenericInternalRow(values);
    return event -> {
      for (int i = 0; i < values.length; i++) {
        values[i] = columns.get(i).apply(event);
      }
      return row;
    };
  }

  private Function<Event, @Nullable Object> reader(EventColumn column) {
    return switch (column) {
      case EVENT_ID -> {
        EventHasher hasher = new EventHasher();
        yield event -> UTF8String.fromString(hasher.eventId(event));
      }
      case EVENT_NAME -> event -> text(event.name());
      case EVENT_TIME -> event -> event.time().instantMillis(zone) * 1000;
      case DISTINCT_ID -> event -> text(event.distinctId());
      case INSERT_ID -> event -> text(event.insertId());
      case PROPERTIES -> event -> text(event.properties());
    };
  }

  private static @Nullable UTF8String text(@Nullable JsonSlice value) {
    return value == null ? null : value.text(UTF8String::fromBytes);
  }
}
