package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.json.Json;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.Spelling;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.StringNode;

/**
 * The one declaration of a report's option, with how its text and its typed value become each
 * other.
 *
 * @param fallback the value when the option is left out
 */
record Setting<T>(
    Option<?> option,
    Function<Node, Optional<T>> reader,
    Function<T, String> writer,
    Optional<T> fallback) {
  static <T> Setting<T> scalar(String name, OptionType<T> type, String doc) {
    return new Setting<>(
        Option.of(name, type, doc), node -> node.as(type), Setting::spell, Optional.empty());
  }

  static <E extends Enum<E>> Setting<E> choice(String name, Class<E> choices, String doc) {
    return scalar(name, OptionTypes.choice(choices), doc);
  }

  static <T> Setting<T> of(
      String name,
      String expected,
      Function<Node, T> reader,
      Function<T, String> writer,
      String doc) {
    return new Setting<>(
        Option.of(name, new OptionType<>(expected, Optional::of), doc),
        reader.andThen(Optional::of),
        writer,
        Optional.empty());
  }

  static <T> Setting<List<T>> list(
      String name,
      String expected,
      Function<Node, T> itemReader,
      Function<T, JsonNode> itemWriter,
      String doc) {
    return Setting.<List<T>>of(
            name,
            expected,
            node -> node.list(itemReader),
            items -> Lists.toJson(items, itemWriter).toString(),
            doc)
        .orElse(List.of());
  }

  /** Options are trimmed, so a name that would not survive that travels in a JSON array. */
  static Setting<String> name(String name, String doc) {
    return of(
        name,
        "a name",
        node -> node.only("name").name(),
        text -> text.matches("(?s)[^\\s\\[{](.*\\S)?") ? text : Json.array().add(text).toString(),
        doc);
  }

  static Setting<List<String>> names(String name, String doc) {
    return list(name, OptionTypes.LIST.expected(), Node::name, StringNode::valueOf, doc);
  }

  /** Sets a default, which the reference shows. */
  Setting<T> byDefault(T value) {
    return new Setting<>(option.byDefault(writer.apply(value)), reader, writer, Optional.of(value));
  }

  Setting<T> orElse(T value) {
    return new Setting<>(option, reader, writer, Optional.of(value));
  }

  private static String spell(Object value) {
    return value instanceof Enum<?> constant ? Spelling.of(constant) : value.toString();
  }
}
