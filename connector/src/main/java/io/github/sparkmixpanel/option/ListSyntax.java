package io.github.sparkmixpanel.option;

import io.github.sparkmixpanel.support.json.PythonLiteral;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;

/**
 * Parses a list given as a JSON array or a Python list, whose items are verbatim, or as separated
 * text.
 */
public final class ListSyntax {
  private ListSyntax() {}

  public static Optional<List<String>> parse(String text, String separator) {
    return parse(text, plain -> List.of(plain.split(separator)));
  }

  static Optional<List<String>> parse(String text, Function<String, List<String>> split) {
    List<String> items =
        text.startsWith("[") || text.startsWith("{\"") || PythonLiteral.isCollection(text)
            ? fromCollection(text)
            : split.apply(text).stream().map(String::strip).toList();
    List<String> distinct = items.stream().filter(item -> !item.isEmpty()).distinct().toList();
    if (distinct.isEmpty()) {
      throw new BadValueException("list at least one item, or leave it out");
    }
    return Optional.of(distinct);
  }

  private static List<String> fromCollection(String text) {
    return PythonLiteral.orJson(text)
        .filter(JsonNode::isArray)
        .filter(array -> array.valueStream().allMatch(i -> i.isString() || i.isIntegralNumber()))
        .map(array -> array.valueStream().map(JsonNode::asString).toList())
        .orElseThrow(
            () ->
                new BadValueException(
                    "give a list as a JSON array of strings in double quotes, such as [\"a\", \"b\"] ("
                        + PythonLiteral.ADVICE
                        + ")"));
  }
}
