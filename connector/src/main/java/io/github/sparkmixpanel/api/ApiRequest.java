package io.github.sparkmixpanel.api;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One request, without the credential and project that the connection adds.
 *
 * @param purpose opens error messages, such as {@code The export of 2025-01-01 to 2025-01-07}
 */
public record ApiRequest(
    String purpose, Family family, String path, Map<String, String> parameters) {

  public static ApiRequest get(String purpose, Family family, String path) {
    return new ApiRequest(purpose, family, path, Map.of());
  }

  /** Adds a URL parameter, unless the value is null. */
  public ApiRequest with(String name, @Nullable Object value) {
    if (value == null) {
      return this;
    }
    Map<String, String> more = new LinkedHashMap<>(parameters);
    more.put(name, value.toString());
    return new ApiRequest(purpose, family, path, more);
  }
}
