package io.github.sparkmixpanel.client.export;

import io.github.sparkmixpanel.support.json.Envelope;
import io.github.sparkmixpanel.support.json.JsonSlice;
import io.github.sparkmixpanel.support.json.MalformedJsonException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One line of an export, as slices of it. Valid until the next event is read.
 *
 * @param file null for a download
 */
public record ExportedEvent(
    JsonSlice name, RawTime time, JsonSlice properties, Envelope envelope, @Nullable String file) {
  static final String TIME = "time";
  static final String DISTINCT_ID = "distinct_id";

  /** Mixpanel adds this when an identity merge rewrites an event's {@code distinct_id}. */
  static final String ID_BEFORE_MERGE = "$distinct_id_before_identity";

  /** The properties that every read picks out, ahead of any that the user asked for. */
  static final List<String> CORE_PROPERTIES =
      List.of(TIME, DISTINCT_ID, "$insert_id", "mp_processing_time_ms", ID_BEFORE_MERGE);

  public static ExportedEvent of(Envelope envelope) throws MalformedJsonException {
    JsonSlice name = envelope.label();
    JsonSlice properties = envelope.body();
    if (name == null && properties == null) {
      throw MalformedJsonException.possiblyCut("it has neither \"event\" nor \"properties\"");
    }
    if (name == null || properties == null) {
      throw MalformedJsonException.whole("it needs an \"event\" and a \"properties\" object");
    }
    Optional<RawTime> time = Optional.ofNullable(envelope.picked(0)).flatMap(RawTime::parse);
    if (time.isEmpty()) {
      throw MalformedJsonException.whole(
          "its \"time\" is missing, or is not seconds, milliseconds or ISO 8601");
    }
    return new ExportedEvent(name, time.get(), properties, envelope, null);
  }

  /** Returns the event as one of a file, whose times may be known to be UTC in any project. */
  public ExportedEvent inFile(String path, boolean isUtc) {
    return new ExportedEvent(
        name, isUtc ? new RawTime(time.millis(), true) : time, properties, envelope, path);
  }

  public @Nullable JsonSlice distinctId() {
    return envelope.picked(1);
  }

  /** Returns whether an identity merge has rewritten the {@code distinct_id}. */
  boolean isMerged() {
    return envelope.picked(4) != null;
  }

  /** Returns the {@code distinct_id} with which the event was sent. */
  @Nullable JsonSlice originalDistinctId() {
    return isMerged() ? envelope.picked(4) : distinctId();
  }

  public @Nullable JsonSlice insertId() {
    return envelope.picked(2);
  }

  /** Returns when Mixpanel processed the event, which is always in UTC. Old events do not say. */
  public Optional<RawTime> processedAt() {
    return Optional.ofNullable(envelope.picked(3)).flatMap(RawTime::parse);
  }
}
