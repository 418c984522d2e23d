package io.github.sparkmixpanel.client.ingest;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.client.caller.UsageCounters;
import io.github.sparkmixpanel.client.caller.UsageCounters.Counter;
import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.http.UploadReply;
import io.github.sparkmixpanel.support.json.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.OptionalInt;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;

/** Events for {@code /import}. A row's {@code event_time} is in Unix milliseconds. */
public record EventRecords() implements RecordFormat {
  public static final String NAME = "event_name";
  public static final String TIME = "event_time";
  public static final String INSERT_ID = "insert_id";

  /** The first drops an event without a word, and the second can pick another project. */
  public static final List<String> FORBIDDEN = List.of("$ignore", "token");

  /** An export has these, but an import would store them as if they were the user's. */
  private static final List<String> ADDED_BY_MIXPANEL =
      List.of(
          "$import",
          "$mp_api_endpoint",
          "$mp_api_timestamp_ms",
          "$mp_event_size",
          "mp_processing_time_ms");

  private static final List<String> OWN = List.of(NAME, TIME, DISTINCT_ID, INSERT_ID);
  private static final long EARLIEST = Instant.parse("1971-01-01T00:00:00Z").toEpochMilli();
  private static final long MAX_MILLIS_AHEAD = Duration.ofHours(1).toMillis();

  @Override
  public String noun() {
    return "events";
  }

  @Override
  public List<String> keyColumns() {
    return OWN;
  }

  @Override
  public byte[] encode(ObjectNode row, UsageCounters usage) {
    String name = Ids.nameIn(row, NAME);
    if (name.isEmpty()) {
      throw new RowFault(NAME + " is empty");
    }
    if (row.path(DISTINCT_ID).isNull()) {
      throw new RowFault(DISTINCT_ID + " is null; for an event of no user, give an empty one");
    }
    long now = System.currentTimeMillis();
    long time = timeOf(row, now);
    ObjectNode properties = RowProperties.ofColumn(row);
    RowProperties.addColumns(row, OWN, /* withNulls= */ false, properties);
    for (String forbidden : FORBIDDEN) {
      if (properties.has(forbidden)) {
        throw ValueLimits.fault(forbidden, "is reserved by Mixpanel; rename it");
      }
    }
    properties
        .remove(ADDED_BY_MIXPANEL)
        .put("time", time)
        .put(DISTINCT_ID, Ids.ofOwner(row, DISTINCT_ID));
    if (!properties.hasNonNull("ip")) {
      properties.put("ip", 0); // Or the event would be placed where the cluster is.
    }
    JsonNode insertId =
        row.hasNonNull(INSERT_ID)
            ? row.get(INSERT_ID)
            : requireNonNullElse(properties.get("$insert_id"), NullNode.getInstance());
    ObjectNode event =
        Json.object().put("event", name).set(PROPERTIES, properties.put("$insert_id", ""));
    int cut = ValueLimits.OF_EVENTS.check(properties);
    properties.put("$insert_id", Ids.ofEvent(insertId, event));
    byte[] record = ValueLimits.toBytes(event);
    usage.add(Counter.CUT_STRINGS, cut);
    usage.add(Counter.FUTURE_EVENTS, time > now ? 1 : 0);
    return record;
  }

  @Override
  public ApiRequest request(List<byte[]> records) {
    return ApiRequest.get("A batch of events (" + records.size() + ")", ApiFamily.INGEST, "/import")
        .with("strict", 1)
        .carrying(
            new ApiRequest.Upload(
                "POST",
                "application/x-ndjson",
                Bodies.gzippedLines(records),
                /* isGzipped= */ true,
                /* carriesToken= */ false));
  }

  @Override
  public OptionalInt stored(UploadReply reply, int sent) {
    return reply.json().path("num_records_imported").intValueOpt();
  }

  private static long timeOf(ObjectNode row, long now) {
    if (!row.hasNonNull(TIME)) {
      throw new RowFault(TIME + " is null");
    }
    long time = row.get(TIME).longValue();
    if (time < EARLIEST || time > now + MAX_MILLIS_AHEAD) {
      throw new RowFault(
          "%s is %s, and Mixpanel takes times from 1971 to an hour from now"
              .formatted(TIME, Instant.ofEpochMilli(time)));
    }
    return time;
  }
}
