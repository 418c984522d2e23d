package io.github.sparkmixpanel.account.config;

import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.auth.Secret;
import io.github.sparkmixpanel.error.ConfigException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Checks and merges the headers that a user adds to every request. */
public final class CustomHeaders {
  private CustomHeaders() {}

  /**
   * An error starts with the source. It shows neither name nor value, in case a secret is in the
   * wrong one.
   */
  static Map<String, Secret> of(String name, String value, String source) {
    if (!name.matches("[\\w!#$%&'*+.^`|~-]+") || !value.matches("[\\p{Print}\\t]*")) {
      throw new ConfigException(
          source
              + " cannot be sent as a header: use a name such as X-Env, and one line of ASCII as its value.");
    }
    return Map.of(name, new Secret(value));
  }

  public static Map<String, Secret> in(Environment environment) {
    String name = "MP_CUSTOM_HEADER_NAME";
    return environment
        .get(name)
        .flatMap(
            header ->
                environment.get("MP_CUSTOM_HEADER_VALUE").map(value -> of(header, value, name)))
        .orElse(Map.of());
  }

  /** Later ones win, whatever the case of their names. */
  public static Map<String, Secret> merge(List<Map<String, Secret>> layers) {
    Map<String, Secret> merged = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    layers.forEach(merged::putAll);
    return Map.copyOf(merged);
  }
}
