package io.github.sparkmixpanel.spark.read.events;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.export.EventStream;
import io.github.sparkmixpanel.client.export.ExportedEvent;
import io.github.sparkmixpanel.client.export.ZoneShiftDetector;
import io.github.sparkmixpanel.spark.scan.RowSource;
import java.time.ZoneOffset;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/** Turns a task's events into rows, and watches their times for a zone shift. */
final class EventRows implements RowSource {

  private final EventStream events;
  private final boolean zoneIsGiven;
  private final String originName;
  private final RequestContext context;
  private final Function<ExportedEvent, InternalRow> toRow;
  private final ZoneShiftDetector zoneShift = new ZoneShiftDetector();

  EventRows(EventStream events, EventRowFormat format, String originName, RequestContext context) {
    this.events = events;
    this.zoneIsGiven = format.zoneIsGiven();
    this.originName = originName;
    this.context = context;
    this.toRow = format.newConverter(context);
  }

  @Override
  public @Nullable InternalRow next() {
    ExportedEvent event = events.next();
    if (event == null) {
      return null;
    }
    zoneShift.observe(event);
    return toRow.apply(event);
  }

  @Override
  public void close() {
    events.close();
    if (!zoneIsGiven) {
      zoneShift.steadyOffset().ifPresent(this::warnOfShift);
    }
  }

  private void warnOfShift(ZoneOffset offset) {

    context.warn(
        ("The event times of %s look like local time at UTC%s, judging by mp_processing_time_ms."
                + " Projects created before 2023 export local time: set project_timezone to the"
                + " project's zone, or to UTC if the times are right.")
            .formatted(originName, offset));
  }
}
