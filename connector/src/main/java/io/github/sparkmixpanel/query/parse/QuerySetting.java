package io.github.sparkmixpanel.query.parse;

import io.github.sparkmixpanel.option.Durations;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Json;
import java.time.Duration;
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
public record QuerySetting<T>(
    Option<?> option,
    Function<OptionValue, Optional<T>> reader,
    Function<T, String> writer,
    Optional<T> fallback) {
  static <T> QuerySetting<T> scalar(String name, OptionType<T> type, String doc) {
    return new QuerySetting<>(
        Option.of(name, type, doc), given -> given.as(type), QuerySetting::spell, Optional.empty());
  }

  static <E extends Enum<E>> QuerySetting<E> choice(String name, Class<E> choices, String doc) {
    return scalar(name, OptionTypes.choice(choices), doc);
  }

  static <T> QuerySetting<T> of(
      String name,
      String expected,
      Function<OptionValue, T> reader,
      Function<T, String> writer,
      String doc) {
    return new QuerySetting<>(
        Option.of(name, new OptionType<>(expected, Optional::of), doc),
        reader.andThen(Optional::of),
        writer,
        Optional.empty());
  }

  static <T> QuerySetting<List<T>> list(
      String name,
      String expected,
      Function<OptionValue, T> itemReader,
      Function<T, JsonNode> itemWriter,
      String doc) {
    return QuerySetting.<List<T>>of(
            name,
            expected,
            given -> given.list(itemReader),
            items -> Lists.toJson(items, itemWriter).toString(),
            doc)
        .orElse(List.of());
  }

  /** Options are trimmed, so a name that would not survive that travels in a JSON array. */
  static QuerySetting<String> name(String name, String doc) {
    return of(
        name,
        "a name",
        given -> given.only("name").name(),
        text -> text.matches("(?s)[^\\s\\[{](.*\\S)?") ? text : Json.array().add(text).toString(),
        doc);
  }

  static QuerySetting<List<String>> names(String name, String doc) {
    return list(name, OptionTypes.LIST.expected(), OptionValue::name, StringNode::valueOf, doc);
  }

  /** Sets a default, which the reference shows. */
  QuerySetting<T> byDefault(T value) {
    return new QuerySetting<>(
        option.byDefault(writer.apply(value)), reader, writer, Optional.of(value));
  }

  QuerySetting<T> orElse(T value) {
    return new QuerySetting<>(option, reader, writer, Optional.of(value));
  }

  private static String spell(Object value) {
    if (value instanceof Duration time) {
      return time.toMillisPart() == 0 ? Durations.format(time) : time.toMillis() + "ms";
    }
    return value instanceof Enum<?> constant ? Spelling.of(constant) : value.toString();
  }
}
