package io.github.sparkmixpanel.account.config;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.support.json.Json;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import tools.jackson.core.JacksonException;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.databind.JsonNode;

/**
 * A table of a TOML or JSON file, read by key. Its errors say where, and show no secret.
 *
 * @param place names where a key stands, such as {@code config.toml, line 4: accounts.a.region}
 */
public record ConfigTable(JsonNode json, UnaryOperator<String> place) {
  public static ConfigTable ofJson(PrivateFile file, String text) {
    try {
      return new ConfigTable(Json.parse(text), key -> file + ": " + key);
    } catch (JacksonException malformed) {
      // Jackson's own message would quote the file.
      TokenStreamLocation at = malformed.getLocation();
      throw new ConfigException(
          "%s%s is not valid JSON. Mend it, or delete it."
              .formatted(file, at == null ? "" : ", line " + at.getLineNr() + ","));
    }
  }

  boolean has(String key) {
    return json.hasNonNull(key);
  }

  ConfigTable table(String key) {
    if (!json.path(key).isObject()) {
      throw fault(key, "give a table of keys and values");
    }
    return new ConfigTable(json.get(key), inner -> place.apply(key + "." + inner));
  }

  /** Mixpanel's client refuses a file with any other key here. */
  ConfigTable allowOnly(List<String> keys) {
    for (String key : json.propertyNames()) {
      if (!keys.contains(key)) {
        throw new ConfigException(
            "%s is unknown. The keys here are %s."
                .formatted(place.apply(key), String.join(", ", keys)));
      }
    }
    return this;
  }

  /** Parses a value as an option of this type would be. It is shown if it is wrong. */
  <T> Optional<T> find(String key, OptionType<T> type) {
    if (!has(key)) {
      return Optional.empty();
    }
    String text = json.get(key).asString("");
    return Optional.of(Option.of(key, type, "").parse(text, place.apply(key)));
  }

  <T> T get(String key, OptionType<T> type) {
    return find(key, type).orElseThrow(() -> fault(key, "give " + type.expected()));
  }

  /** Returns a string as it stands. It is never shown. */
  String text(String key) {
    return json.path(key)
        .stringValueOpt()
        .filter(text -> !text.isBlank())
        .orElseThrow(() -> fault(key, "give text in double quotes"));
  }

  Optional<String> findText(String key) {
    return has(key) ? Optional.of(text(key)) : Optional.empty();
  }

  ConfigException fault(String key, String fix) {
    return new ConfigException(
        "%s is %s: %s.".formatted(place.apply(key), has(key) ? "not usable" : "missing", fix));
  }
}
