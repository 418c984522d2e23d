package io.github.sparkmixpanel.support;

import io.github.sparkmixpanel.support.json.Json;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

public final class Lists {
  private Lists() {}

  public static <T> List<T> plus(List<? extends T> first, List<? extends T> second) {
    return Stream.<T>concat(first.stream(), second.stream()).toList();
  }

  public static <T, U> List<U> map(List<T> items, Function<? super T, ? extends U> mapping) {
    return items.stream().<U>map(mapping).toList();
  }

  public static <T> Stream<T> stream(Iterator<T> items) {
    return StreamSupport.stream(
        Spliterators.spliteratorUnknownSize(items, Spliterator.ORDERED), false);
  }

  public static <T> List<T> only(Class<T> type, List<?> items) {
    return items.stream().filter(type::isInstance).map(type::cast).toList();
  }

  public static <T> ArrayNode toJson(
      List<T> items, Function<? super T, ? extends JsonNode> spelling) {
    return Json.array().addAll(map(items, spelling));
  }
}
