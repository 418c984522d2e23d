package io.github.sparkmixpanel.api;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One request, without the credential and project that the connection adds.
 *
 * @param purpose opens error messages, such as {@code The export of 2025-01-01 to 2025-01-07}
 * @param body what to POST; null for a GET
 */
public record ApiRequest(
    String purpose,
    Family family,
    String path,
    Map<String, String> parameters,
    @Nullable Body body) {

  /** What a POST carries. */
  public sealed interface Body {}

  /** Form fields. */
  public record Form(Map<String, String> fields) implements Body {}

  public static ApiRequest get(String purpose, Family family, String path) {
    return new ApiRequest(purpose, family, path, Map.of(), null);
  }

  /** Adds a URL parameter, unless the value is null. */
  public ApiRequest with(String name, @Nullable Object value) {
    return new ApiRequest(purpose, family, path, plus(parameters, name, value), body);
  }

  /** Makes this a POST and adds a form field, unless the value is null. */
  public ApiRequest withField(String name, @Nullable Object value) {
    Map<String, String> fields = body instanceof Form form ? form.fields() : Map.of();
    return new ApiRequest(purpose, family, path, parameters, new Form(plus(fields, name, value)));
  }

  /** Pages of an open profile session are the only queries that cost nothing. */
  boolean spendsBudget() {
    return !(body instanceof Form form && form.fields().containsKey("session_id"));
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
