package io.github.sparkmixpanel.spark.read.events;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.export.EventHasher;
import io.github.sparkmixpanel.client.export.ExportDecoding;
import io.github.sparkmixpanel.client.export.ExportedEvent;
import io.github.sparkmixpanel.option.declared.EventOptions.MalformedLines;
import io.github.sparkmixpanel.spark.read.column.ScanColumn;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import io.github.sparkmixpanel.support.json.JsonSlice;
import java.io.Serializable;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * How a line becomes a row.
 *
 * @param zoneIsGiven whether the user set {@code project_timezone}
 */
record EventRowFormat(
    ScanColumns columns,
    ZoneId zone,
    boolean zoneIsGiven,
    MalformedLines malformedLines,
    boolean isOfFiles,
    @Nullable Long projectId)
    implements Serializable {

  EventRowFormat prune(StructType required) {
    return new EventRowFormat(
        columns.prune(required), zone, zoneIsGiven, malformedLines, isOfFiles, projectId);
  }

  /** Returns the metadata columns whose names are free. */
  List<StructField> metadata() {
    return columns.withFreeNames(EventColumn.metadata(isOfFiles, projectId != null));
  }

  EventRowFormat withMetadata() {
    return new EventRowFormat(
        columns.plusCore(metadata()), zone, zoneIsGiven, malformedLines, isOfFiles, projectId);
  }

  ExportDecoding decoding() {
    return new ExportDecoding(malformedLines, columns.properties());
  }

  Function<ExportedEvent, InternalRow> newConverter(RequestContext context) {
    return columns.newConverter(
        ExportedEvent::envelope, decoding().pickedProperties(), this::reader, context);
  }

  private Function<ExportedEvent, @Nullable Object> reader(ScanColumn column) {
    return switch (EventColumn.named(column.name())) {
      case EVENT_ID -> {
        EventHasher hasher = new EventHasher();
        yield event -> UTF8String.fromString(hasher.eventId(event));
      }
      case ORIGINAL_EVENT_ID -> {
        EventHasher hasher = new EventHasher();
        yield event -> UTF8String.fromString(hasher.originalEventId(event));
      }
      case SOURCE_FILE -> event -> UTF8String.fromString(event.file());
      case PROJECT_ID -> event -> projectId;
      case EVENT_NAME -> event -> text(event.name());
      case EVENT_TIME -> event -> event.time().instantMillis(zone) * 1000;
      case DISTINCT_ID -> event -> text(event.distinctId());
      case INSERT_ID -> event -> text(event.insertId());
      case PROPERTIES -> throw new IllegalArgumentException("Columns reads properties itself");
    };
  }

  private static @Nullable UTF8String text(@Nullable JsonSlice value) {
    return value == null ? null : value.text(UTF8String::fromBytes);
  }
}
