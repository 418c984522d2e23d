package io.github.sparkmixpanel.client.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.client.context.UsageCounters.Counter;
import io.github.sparkmixpanel.client.export.EventHasher;
import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.http.UploadReply;
import io.github.sparkmixpanel.support.json.CanonicalJson;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.support.json.JsonSlice;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** Events for {@code /import}. A row's {@code event_time} is in Unix microseconds. */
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

  private static final String ID_PROPERTY = "$insert_id";
  private static final List<String> OWN = List.of(NAME, TIME, DISTINCT_ID, INSERT_ID);
  private static final long EARLIEST = Instant.parse("1971-01-01T00:00:00Z").toEpochMilli();
  private static final long MAX_MILLIS_AHEAD = Duration.ofHours(1).toMillis();

  @Override
  public String noun() {
    return "events";
  }

  @Override
  public List<String> keyColumns(ObjectNode row) {
    return OWN;
  }

  @Override
  public EncodedRow encode(SourceRow row, UsageCounters usage) {
    ObjectNode event = eventOf(row.columns());
    ObjectNode properties = event.withObjectProperty(PROPERTIES);
    JsonNode given = properties.replace(ID_PROPERTY, StringNode.valueOf(""));
    Optional<String> givenId = Ids.ofGiven(given);
    String insertId =
        givenId.orElseGet(
            () ->
                Ids.derivedFrom(
                    row.underFirstNames().equals(row.columns())
                        ? event
                        : withoutId(eventOf(row.underFirstNames()))));
    properties.put(ID_PROPERTY, insertId);
    addUsersIds(row, properties, usage);
    ValueLimits.OF_EVENTS.check(properties, usage);

    ByteBuffer record = ByteBuffer.wrap(ValueLimits.toBytes(event));
    long time = properties.get("time").longValue();
    usage.add(Counter.FUTURE_EVENTS, time > System.currentTimeMillis() ? 1 : 0);
    // Mixpanel may drop all but one of a user's events that share a name, a day and an insert id.
    return givenId.isPresent()
        ? new EncodedRow(
            record,
            String.join(
                "\0",
                insertId,
                Long.toString(time / Duration.ofDays(1).toMillis()),
                properties.get(DISTINCT_ID).asString(),
                event.get("event").asString()),
            0)
        : new EncodedRow(record, insertId, variantOf(row));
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
  public OptionalInt stored(UploadReply reply, int sent, int refused) {
    return reply.json().path("num_records_imported").intValueOpt();
  }

  @Override
  public String ofRerun() {
    return "It is safe to write the same rows again. But a stored row that you change becomes a second"
        + " event: without an insert_id, any changed or dropped column does that, and with one, another"
        + " name, time or distinct_id.";
  }

  /** Returns the event with the insert id as it was given, or with a null. */
  private static ObjectNode eventOf(ObjectNode row) {
    String name = Ids.nameIn(row, NAME);
    if (name.isEmpty()) {
      throw new RowFault(NAME + " is empty");
    }
    if (row.path(DISTINCT_ID).isNull()) {
      throw new RowFault(DISTINCT_ID + " is null; for an event of no user, give an empty one");
    }
    long time = timeOf(row);
    ObjectNode properties = RowProperties.ofColumn(row);
    RowProperties.addColumns(row, OWN, /* withNulls= */ false, properties);
    RowProperties.refuseReserved(FORBIDDEN, properties);
    properties.remove(ADDED_BY_MIXPANEL).put("time", time).put(DISTINCT_ID, Ids.ofUser(row));
    if (!properties.hasNonNull("ip")) {
      properties.put("ip", 0); // Or the event would be placed where the cluster is.
    }
    properties.set(
        ID_PROPERTY, row.hasNonNull(INSERT_ID) ? row.get(INSERT_ID) : properties.get(ID_PROPERTY));
    return Json.object().put("event", name).set(PROPERTIES, properties);
  }

  private static ObjectNode withoutId(ObjectNode event) {
    event.withObjectProperty(PROPERTIES).put(ID_PROPERTY, "");
    return event;
  }

  /**
   * An id that looks like the connector's may be that of an event which was edited since. It is
   * counted, and never overwrites a property of its name.
   */
  private static void addUsersIds(SourceRow row, ObjectNode properties, UsageCounters usage) {
    for (String name : row.usersIds()) {
      JsonNode id = row.ids().get(name);
      boolean isHash = EventHasher.looksLikeAnId(id.asString(""));
      if (!isHash || !properties.has(name)) {
        properties.set(name, id);
        usage.add(Counter.HASH_IDS, isHash ? 1 : 0);
      }
    }
  }

  /** Covers all that the row holds, and so also what its derived id leaves out. */
  private static long variantOf(SourceRow row) {
    ObjectNode whole = row.whole().set(PROPERTIES, RowProperties.ofColumn(row.columns()));
    if (whole.path(INSERT_ID).asString("").matches("|null")) {
      whole.remove(INSERT_ID);
    }
    String canonical = CanonicalJson.of(JsonSlice.of(whole.toString()), members -> {});
    return EncodedRow.variantOf(canonical.getBytes(UTF_8));
  }

  private static long timeOf(ObjectNode row) {
    if (!row.hasNonNull(TIME)) {
      throw new RowFault(TIME + " is null");
    }
    long time = Math.floorDiv(row.get(TIME).longValue(), 1000);
    if (time < EARLIEST || time > System.currentTimeMillis() + MAX_MILLIS_AHEAD) {
      throw new RowFault(
          "%s is %s, and Mixpanel takes times from 1971 to an hour from now"
              .formatted(TIME, Instant.ofEpochMilli(time)));
    }
    return time;
  }
}
