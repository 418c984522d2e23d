package io.github.sparkmixpanel.sandbox;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * {@code /import}: stores the valid events, and lists the others. Like Mixpanel's export, it keeps
 * copies.
 */
record ImportEndpoint(Project project) implements Endpoint {
  /** Where an event or a profile is placed if the request's own address is used. */
  static final String SENDERS_CITY = "Loopback";

  private static final List<String> BANNED =
      List.of(
          "00000000-0000-0000-0000-000000000000 anon anonymous nil none null n/a na undefined unknown <nil> 0 -1 true false [] {}"
              .split(" "));
  private static final Instant EARLIEST = Instant.parse("1971-01-01T00:00:00Z");
  private static final int TOO_MANY = 255;

  private record Flaw(String field, String message) {}

  @Override
  public Reply answer(Request request) {
    Instant now = project.clock().instant();
    List<JsonNode> records = IngestRoutes.records(request);
    List<Event> stored = new ArrayList<>();
    ArrayNode failed = JsonNodeFactory.instance.arrayNode();
    for (int index = 0; index < records.size(); index++) {
      JsonNode record = records.get(index);
      Optional<Flaw> flaw = flawOf(record, now);
      if (flaw.isPresent()) {
        failed
            .addObject()
            .put("index", index)
            .put("$insert_id", record.at("/properties/$insert_id").asString(""))
            .put("field", flaw.get().field())
            .put("message", flaw.get().message());
      } else if (!record.path("properties").has("$ignore")) {
        stored.add(eventOf(IngestRoutes.cut(record), now));
      }
    }
    project.importEvents(stored);
    if (!request.parameter("strict").equals(Optional.of("1"))) {
      return Reply.json(
          200, JsonNodeFactory.instance.numberNode(failed.size() < records.size() ? 1 : 0));
    }
    int code = failed.isEmpty() ? 200 : 400;
    ObjectNode reply =
        JsonNodeFactory.instance
            .objectNode()
            .put("code", code)
            .put("num_records_imported", records.size() - failed.size());
    return Reply.json(
        code,
        failed.isEmpty()
            ? reply.put("status", "OK")
            : reply
                .put("status", "Bad Request")
                .put("error", "some data points in the request failed validation")
                .set("failed_records", failed));
  }

  private static Optional<Flaw> flawOf(JsonNode record, Instant now) {
    JsonNode properties = record.path("properties");
    String insertId = properties.path("$insert_id").stringValueOpt().orElse("");
    Flaw flaw = null;
    if (record.path("event").stringValueOpt().orElse("").isEmpty()) {
      flaw = new Flaw("event", "must not be missing or blank");
    } else if (record.get("event").stringValue().matches("\\$(identify|create_alias|merge)")) {
      flaw = new Flaw("event", "is not supported in a project with simplified identity merge");
    } else if (!properties.path("time").canConvertToLong()
        || timeOf(properties).isBefore(EARLIEST)
        || timeOf(properties).isAfter(now.plusSeconds(3600))) {
      flaw = new Flaw("properties.time", "must be from 1971 to an hour from now");
    } else if (!insertId.matches("[a-zA-Z0-9-]{1,36}") || BANNED.contains(insertId)) {
      flaw =
          new Flaw(
              "properties.$insert_id",
              "must be 1 to 36 letters, digits or dashes, and no placeholder");
    } else if (properties
        .path("distinct_id")
        .stringValueOpt()
        .filter(id -> !BANNED.contains(id))
        .isEmpty()) {
      flaw = new Flaw("properties.distinct_id", "must be text, and no placeholder");
    } else if (IngestRoutes.bytesOf(record) >= 1_000_000 || !fits(properties, 0)) {
      flaw =
          new Flaw("properties", "is too large, has too many keys or items, or nests too deeply");
    }
    return Optional.ofNullable(flaw);
  }

  private static boolean fits(JsonNode value, int depth) {
    return !value.isContainer()
        || (depth <= 3
            && value.size() < TOO_MANY
            && (depth == 0 || IngestRoutes.bytesOf(value) <= 8192)
            && value.valueStream().allMatch(item -> fits(item, depth + 1)));
  }

  /** A number that would be before 1971 as milliseconds is seconds. */
  private static Instant timeOf(JsonNode properties) {
    long time = properties.get("time").asLong();
    return time >= 0 && time < EARLIEST.toEpochMilli()
        ? Instant.ofEpochSecond(time)
        : Instant.ofEpochMilli(time);
  }

  private static Event eventOf(JsonNode record, Instant now) {
    ObjectNode properties = (ObjectNode) record.get("properties");
    Instant time = timeOf(properties);
    if (!properties.has("ip")) {
      properties.put("$city", SENDERS_CITY);
    }
    return new Event(
        record.get("event").stringValue(),
        time.isAfter(now) ? now : time,
        properties.get("distinct_id").stringValue(),
        properties.get("$insert_id").stringValue(),
        now,
        properties
            .put("$import", true)
            .without(List.of("time", "distinct_id", "$insert_id", "ip", "token")));
  }
}
