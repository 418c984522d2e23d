package io.github.sparkmixpanel.query.compute.source;

import io.github.sparkmixpanel.query.compute.PropertyValues;
import io.github.sparkmixpanel.support.json.Json;
import java.util.Optional;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.StringNode;

/** Gives the values of a map of text their types back. */
public final class MapValues {
  private static final Pattern NOT_TEXT =
      Pattern.compile("-?\\d+(\\.\\d+)?|true|false|\\[.*]|\\{.*}", Pattern.DOTALL);

  private MapValues() {}

  /** A number must print as the same text again, or the versions 1.1 and 1.10 would become one. */
  public static JsonNode typed(String text) {
    return Optional.of(text)
        .filter(NOT_TEXT.asMatchPredicate())
        .flatMap(Json::tryParse)
        .filter(value -> value.isContainer() || PropertyValues.text(value).equals(text))
        .orElseGet(() -> StringNode.valueOf(text));
  }
}
