package io.github.sparkmixpanel.spark.events;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.api.Caller;
import io.github.sparkmixpanel.export.Event;
import io.github.sparkmixpanel.export.EventStream;
import io.github.sparkmixpanel.export.ZoneShiftDetector;
import io.github.sparkmixpanel.spark.scan.RowSource;
import java.time.ZoneOffset;
import java.util.Iterator;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/** The rows of one partition: its pieces, one after the other. */
final class EventRows implements RowSource {
  private static final Set<String> WARNED_ORIGINS = ConcurrentHashMap.newKeySet();

  private final EventPartition partition;
  private final EventRowFormat format;
  private final Caller caller;
  private final Iterator<EventPiece> pieces;
  private final Function<Event, InternalRow> toRow;
  private final ZoneShiftDetector zoneShift = new ZoneShiftDetector();
  private @Nullable EventStream events;
  private long rowCount;

  EventRows(EventPartition partition, EventRowFormat format, Caller caller) {
    this.partition = partition;
    this.format = format;
    this.caller = caller;
    this.pieces = partition.pieces().iterator();
    this.toRow = format.newConverter();
  }

  @Override
  public @Nullable InternalRow next() {
    while (events != null || openNextPiece()) {
      Event event = requireNonNull(events).next();
      if (event != null) {
        rowCount++;
        zoneShift.observe(event);
        return toRow.apply(event);
      }
      closePiece();
    }
    return null;
  }

  @Override
  public void close() {
    closePiece();
    if (!format.zoneIsGiven()) {
      zoneShift.steadyOffset().ifPresent(this::warnOfShift);
    }
  }

  private boolean openNextPiece() {
    Integer limit = partition.limit();
    Integer wanted = limit == null ? null : (int) (limit - rowCount);
    if (!pieces.hasNext() || Objects.equals(wanted, 0)) {
      return false;
    }
    events = pieces.next().open(caller, format.decoding(), wanted);
    return true;
  }

  private void closePiece() {
    if (events != null) {
      events.close();
      events = null;
    }
  }

  private void warnOfShift(ZoneOffset offset) {
    if (WARNED_ORIGINS.add(partition.originName())) {
      caller.warn(
          ("The event times of %s look like local time at UTC%s, judging by mp_processing_time_ms."
                  + " Projects created before 2023 export local time: set project_timezone to the"
                  + " project's zone, or to UTC if the times are right.")
              .formatted(partition.originName(), offset));
    }
  }
}
