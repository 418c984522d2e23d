package io.github.sparkmixpanel.client.http;

import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * One request, without the credential and project that the connection adds.
 *
 * @param purpose the start of each error message, such as {@code The export of 2025-01-01 to
 *     2025-01-07}
 * @param path under the family's address; may start with {@link #SCOPE} or {@link #PROJECT}
 * @param body null for a GET
 * @param repeatable whether it may go again when nobody knows if Mixpanel acted on it
 */
public record ApiRequest(
    String purpose,
    ApiFamily family,
    String path,
    Map<String, String> parameters,
    @Nullable Body body,
    boolean repeatable) {
  /** Stands in a path for the connection's workspace or, if it has none, its project. */
  public static final String SCOPE = "/{scope}";

  /** Stands in a path for the connection's project, whatever its workspace. */
  public static final String PROJECT = "/{project}";

  /** What a request other than a GET carries. */
  public sealed interface Body {}

  /** Form fields, to POST. */
  public record Form(Map<String, String> fields) implements Body {}

  /** A JSON object, and the HTTP method that sends it. */
  public record JsonBody(String method, ObjectNode json) implements Body {}

  /**
   * Data to take in.
   *
   * @param carriesToken whether the data holds the credential, so that no header need
   */
  public record Upload(
      String method, String mediaType, ByteBuffer bytes, boolean isGzipped, boolean carriesToken)
      implements Body {}

  public static ApiRequest get(String purpose, ApiFamily family, String path) {
    return new ApiRequest(purpose, family, path, Map.of(), null, true);
  }

  /** Adds a URL parameter, unless the value is null. */
  public ApiRequest with(String name, @Nullable Object value) {
    return new ApiRequest(purpose, family, path, plus(parameters, name, value), body, repeatable);
  }

  /** Makes this a POST and adds a form field, unless the value is null. */
  public ApiRequest withField(String name, @Nullable Object value) {
    Map<String, String> fields = body instanceof Form form ? form.fields() : Map.of();
    return carrying(new Form(plus(fields, name, value)));
  }

  public ApiRequest postingNothing() {
    return carrying(new Form(Map.of()));
  }

  public ApiRequest posting(ObjectNode json) {
    return carrying(new JsonBody("POST", json));
  }

  public ApiRequest patching(ObjectNode json) {
    return carrying(new JsonBody("PATCH", json));
  }

  /** Marks a request that creates something, so that a retry cannot create it twice. */
  public ApiRequest notRepeatable() {
    return new ApiRequest(purpose, family, path, parameters, body, false);
  }

  /** Pages of an open profile session are the only queries that cost nothing. */
  boolean spendsBudget() {
    return !(body instanceof Form form && form.fields().containsKey("session_id"));
  }

  public ApiRequest carrying(Body newBody) {
    return new ApiRequest(purpose, family, path, parameters, newBody, repeatable);
  }

  private static Map<String, String> plus(
      Map<String, String> values, String name, @Nullable Object value) {
    Map<String, String> more = new LinkedHashMap<>(values);
    if (value != null) {
      more.put(name, value.toString());
    }
    return more;
  }
}
