package io.github.sparkmixpanel.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What a client asked for. The parameters are those of the URL and of a form, decoded. */
public record Request(String method, String path, Map<String, String> parameters) {
  private static final int MAX_BODY_BYTES = 4 << 20;

  private static final String UPLOAD = "upload";

  static Request of(HttpExchange exchange) throws IOException {
    URI uri = exchange.getRequestURI();
    Map<String, String> parameters = new HashMap<>();
    decode(requireNonNullElse(uri.getRawQuery(), ""), parameters);
    boolean isUpload = IngestRoutes.takesUpload(uri.getPath());
    boolean isGzipped = "gzip".equals(exchange.getRequestHeaders().getFirst("Content-Encoding"));
    InputStream in =
        isGzipped ? new GZIPInputStream(exchange.getRequestBody()) : exchange.getRequestBody();
    String body =
        new String(in.readNBytes(isUpload ? LookupStore.MAX_BYTES + 1 : MAX_BODY_BYTES), UTF_8);
    if (isUpload) {
      parameters.put(UPLOAD, body);
    } else if (body.startsWith("{")) {
      parameters.put("body", body);
    } else {
      decode(body, parameters);
    }
    return new Request(exchange.getRequestMethod(), uri.getPath(), Map.copyOf(parameters));
  }

  /**
   * Returns what was sent to be taken in. A larger body than the limit ends the request in a 413.
   */
  String upload(int maxBytes) {
    if (required(UPLOAD).getBytes(UTF_8).length > maxBytes) {
      throw new Refusal(413, "request exceeds max limit of " + maxBytes + " bytes");
    }
    return required(UPLOAD);
  }

  /** An upload is large and may hold a token, so the log keeps only its length. */
  Request forLog() {
    Map<String, String> shown = new HashMap<>(parameters);
    shown.computeIfPresent(UPLOAD, (name, body) -> body.length() + " characters");
    return new Request(method, path, Map.copyOf(shown));
  }

  /** A JSON body is the parameter {@code body}. */
  public Optional<String> parameter(String name) {
    return Optional.ofNullable(parameters.get(name));
  }

  /** The parameter's value; without one the request ends in a 400. */
  public String required(String name) {
    return parameter(name)
        .orElseThrow(() -> new Refusal(400, "Missing required parameter: " + name));
  }

  public Optional<JsonNode> json(String name) {
    try {
      return parameter(name).map(JsonMapper.shared()::readTree);
    } catch (JacksonException e) {
      throw new Refusal(400, name + " must be a JSON array or object, not " + required(name));
    }
  }

  /** Reads a JSON array of strings. */
  public Optional<Set<String>> texts(String name) {
    Optional<JsonNode> array = json(name);
    if (array.isPresent()
        && !(array.get().isArray() && array.get().valueStream().allMatch(JsonNode::isString))) {
      throw new Refusal(400, name + " must be a JSON array of strings, not " + required(name));
    }
    return array.map(items -> items.valueStream().map(JsonNode::stringValue).collect(toSet()));
  }

  private static void decode(String encoded, Map<String, String> parameters) {
    for (String pair : encoded.split("&", -1)) {
      String[] parts = pair.split("=", 2);
      if (parts.length == 2) {
        parameters.put(URLDecoder.decode(parts[0], UTF_8), URLDecoder.decode(parts[1], UTF_8));
      }
    }
  }
}
