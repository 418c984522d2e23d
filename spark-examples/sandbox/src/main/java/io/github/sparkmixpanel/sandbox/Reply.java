package io.github.sparkmixpanel.sandbox;

import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.JsonNodeFactory;

/**
 * An answer whose body is written while it is sent.
 *
 * @param gzipped whether the body is gzip already, and so goes out as it is
 */
public record Reply(int status, Map<String, String> headers, boolean gzipped, Body body) {
  private static final Map<String, String> TEXT =
      Map.of("Content-Type", "text/plain; charset=utf-8");

  /** Writes the bytes of a reply, leaving the stream open. */
  @FunctionalInterface
  public interface Body {
    void writeTo(OutputStream out) throws IOException;
  }

  public static Reply text(Body body) {
    return new Reply(200, TEXT, false, body);
  }

  public static Reply gzippedText(Body body) {
    return new Reply(200, TEXT, true, body);
  }

  public static Reply json(int status, JsonNode json) {
    byte[] body = JsonMapper.shared().writeValueAsBytes(json);
    return new Reply(
        status, Map.of("Content-Type", "application/json"), false, out -> out.write(body));
  }

  /** A success in the envelope that the app API uses. */
  static Reply results(JsonNode results) {
    return json(
        200, JsonNodeFactory.instance.objectNode().put("status", "ok").set("results", results));
  }

  static Reply redirect(String location) {
    return new Reply(302, Map.of("Location", location), false, out -> {});
  }

  Reply with(Map<String, String> moreHeaders) {
    Map<String, String> all = new HashMap<>(headers);
    all.putAll(moreHeaders);
    return new Reply(status, all, gzipped, body);
  }
}
