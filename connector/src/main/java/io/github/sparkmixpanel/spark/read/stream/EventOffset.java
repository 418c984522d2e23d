package io.github.sparkmixpanel.spark.read.stream;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.support.json.Json;
import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * How far a stream has read: every event of the days from {@code from} to {@code through} that
 * Mixpanel had processed by {@code processedUntil}. Checkpoints hold it; see
 * docs/reference/formats.md.
 *
 * @param lookbackDays as it was when this was planned, so that a batch is replayed alike
 * @param projectId null with a project secret alone
 * @param readAhead null unless some days were read beyond {@code processedUntil}
 */
public record EventOffset(
    LocalDate from,
    LocalDate through,
    long processedUntil,
    int lookbackDays,
    @Nullable Long projectId,
    @Nullable ReadAhead readAhead)
    implements Serializable {
  /**
   * The days up to {@code through} had their final read, which took every event processed by {@code
   * processedUntil}.
   */
  public record ReadAhead(LocalDate through, long processedUntil) implements Serializable {}

  private static final int VERSION = 1;

  public static EventOffset parse(String text) {
    JsonNode json = Json.tryParse(text).orElseGet(Json::object);
    int version = json.path("version").asInt(0);
    if (version > VERSION) {
      throw new ConfigException(
          "The checkpoint has format version %s, from a newer spark-mixpanel. Upgrade the connector."
              .formatted(version));
    }
    try {
      return new EventOffset(
          LocalDate.parse(json.required("from_date").stringValue()),
          LocalDate.parse(json.required("through_date").stringValue()),
          json.required("processed_until_ms").longValue(),
          json.required("lookback_days").intValue(),
          json.hasNonNull("project_id") ? json.get("project_id").longValue() : null,
          json.has("read_ahead") ? readAhead(json.get("read_ahead")) : null);
    } catch (JacksonException | DateTimeParseException e) {
      throw new ConfigException(
          "The checkpoint's offset %s is not one of a Mixpanel stream. Give this query a checkpoint of its own."
              .formatted(Option.quote(text)),
          e);
    }
  }

  public String json() {
    ObjectNode json =
        Json.object()
            .put("version", VERSION)
            .put("project_id", projectId)
            .put("from_date", from.toString())
            .put("through_date", through.toString())
            .put("processed_until_ms", processedUntil)
            .put("lookback_days", lookbackDays);
    if (readAhead != null) {
      json.putObject("read_ahead")
          .put("through_date", readAhead.through().toString())
          .put("processed_until_ms", readAhead.processedUntil());
    }
    return json.toString();
  }

  /** Returns the processing time up to which the events of a day have been read. */
  long cursorOn(LocalDate day) {
    return readAhead != null && !day.isAfter(readAhead.through())
        ? readAhead.processedUntil()
        : processedUntil;
  }

  EventOffset with(ReadAhead ahead) {
    return new EventOffset(from, through, processedUntil, lookbackDays, projectId, ahead);
  }

  /** Returns the days already read that may since have got late events. */
  public Optional<DateRange> openDays(int lookback, ZoneId zone) {
    return DateRange.between(Collections.max(List.of(from, firstOpenDay(lookback, zone))), through);
  }

  LocalDate firstOpenDay(int lookback, ZoneId zone) {
    return LocalDate.ofInstant(Instant.ofEpochMilli(processedUntil), zone).minusDays(lookback);
  }

  private static ReadAhead readAhead(JsonNode json) {
    return new ReadAhead(
        LocalDate.parse(json.required("through_date").stringValue()),
        json.required("processed_until_ms").longValue());
  }
}
