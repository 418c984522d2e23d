package io.github.sparkmixpanel.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.List;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The routes that take data in. */
final class IngestRoutes {
  private static final int MAX_RECORDS = 2000;

  /** The smaller of the two limits that Mixpanel documents. */
  private static final int MAX_BYTES = 2 << 20;

  private static final JsonMapper EXACT =
      JsonMapper.builder().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS).build();

  private IngestRoutes() {}

  static List<Route> of(Project project, LookupStore lookups) {
    return List.of(
        Route.unlimited("POST", "/import", Audience.IMPORTER, new ImportEndpoint(project)),
        Route.unlimited(
            "POST",
            "/engage",
            Audience.ANYONE,
            new UpdateEndpoint(project, /* isOfGroups= */ false)),
        Route.unlimited(
            "POST",
            "/groups",
            Audience.ANYONE,
            new UpdateEndpoint(project, /* isOfGroups= */ true)),
        Route.unlimited("GET", "/lookup-tables", Audience.PROJECT, request -> lookups.list()),
        Route.unlimited("PUT", "/lookup-tables/*", Audience.PROJECT, lookups::replace));
  }

  static boolean takesUpload(String path) {
    return path.matches("/(import|engage|groups|lookup-tables/.*)");
  }

  /** Reads a JSON array, or JSON lines. */
  static List<JsonNode> records(Request request) {
    String body = request.upload(MAX_BYTES);
    try {
      List<JsonNode> records =
          body.startsWith("[")
              ? EXACT.readTree(body).valueStream().toList()
              : body.lines().map(EXACT::readTree).toList();
      if (records.size() > MAX_RECORDS) {
        throw new Refusal(400, "a request may hold at most 2000 records");
      }
      return records;
    } catch (JacksonException e) {
      throw new Refusal(400, "the body is not JSON");
    }
  }

  static int bytesOf(Object value) {
    return value.toString().getBytes(UTF_8).length;
  }

  /** Cuts every string to 255 bytes. */
  static JsonNode cut(JsonNode value) {
    if (value instanceof ObjectNode object) {
      object.properties().forEach(member -> member.setValue(cut(member.getValue())));
    } else if (value.isArray()) {
      return JsonNodeFactory.instance
          .arrayNode()
          .addAll(value.valueStream().map(IngestRoutes::cut).toList());
    } else if (value.isString()) {
      CharBuffer text = CharBuffer.wrap(value.stringValue());
      UTF_8.newEncoder().encode(text, ByteBuffer.allocate(255), true);
      return JsonNodeFactory.instance.stringNode(text.flip().toString());
    }
    return value;
  }
}
