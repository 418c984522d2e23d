package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.json.Json;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

final class Lists {
  private Lists() {}

  static <T> List<T> plus(List<? extends T> first, List<? extends T> second) {
    return Stream.<T>concat(first.stream(), second.stream()).toList();
  }

  static <T, U> List<U> map(List<T> items, Function<? super T, ? extends U> mapping) {
    return items.stream().<U>map(mapping).toList();
  }

  static <T> List<T> only(Class<T> type, List<?> items) {
    return items.stream().filter(type::isInstance).map(type::cast).toList();
  }

  static <T> ArrayNode toJson(List<T> items, Function<? super T, ? extends JsonNode> spelling) {
    return Json.array().addAll(map(items, spelling));
  }
}
