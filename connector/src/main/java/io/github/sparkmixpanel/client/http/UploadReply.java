package io.github.sparkmixpanel.client.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.support.io.Gunzip;
import io.github.sparkmixpanel.support.json.Json;
import java.io.IOException;
import java.util.function.UnaryOperator;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/**
 * What Mixpanel made of an upload. Even a 400 may have stored most of it.
 *
 * @param json the body, without the credential; a refusal that is no JSON is a string
 */
public record UploadReply(int status, JsonNode json) {
  private static final int MAX_BYTES = 8 << 20;

  static boolean takes(int status) {
    return status == 400 || status == 413;
  }

  static UploadReply read(ResponseStream response, String purpose, UnaryOperator<String> scrub)
      throws IOException {
    if (!takes(response.status())) {
      return new UploadReply(response.status(), scrubbed(JsonReply.read(response, purpose), scrub));
    }
    String body = new String(Gunzip.ifCompressed(response).readNBytes(MAX_BYTES), UTF_8);
    return new UploadReply(
        response.status(), scrubbed(Json.tryParse(body).orElse(StringNode.valueOf(body)), scrub));
  }

  public boolean isTooLarge() {
    return status == 413;
  }

  public boolean hasError() {
    return takes(status)
        || json.hasNonNull("error")
        || json.path("status").asString("").matches("error|0");
  }

  /** Returns the status and Mixpanel's words. */
  public String describe() {
    return ErrorReply.of(status, json.hasNonNull("error") ? json.get("error") : json, text -> text)
        .toString();
  }

  private static JsonNode scrubbed(JsonNode json, UnaryOperator<String> scrub) {
    if (json instanceof ObjectNode object) {
      object.properties().forEach(member -> member.setValue(scrubbed(member.getValue(), scrub)));
    } else if (json.isArray()) {
      return Json.array().addAll(json.valueStream().map(item -> scrubbed(item, scrub)).toList());
    }
    return json.isString() ? StringNode.valueOf(scrub.apply(json.stringValue())) : json;
  }
}
