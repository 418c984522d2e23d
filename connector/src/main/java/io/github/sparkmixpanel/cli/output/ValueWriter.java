package io.github.sparkmixpanel.cli.output;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.support.json.Json;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes plain Java values, collections, maps, optionals, {@link OutputFields} and {@link JsonText}
 * as text or JSON. Jackson's mapper would double the time that a short command takes.
 */
public final class ValueWriter {
  private ValueWriter() {}

  /** Returns the text of a cell, which is JSON for a nested value and empty for a null. */
  public static Optional<String> text(@Nullable Object value) {
    if (value instanceof Optional<?> optional) {
      return optional.flatMap(ValueWriter::text);
    }
    return Optional.ofNullable(value)
        .map(present -> nested(present).orElseGet(() -> scalar(present)));
  }

  /** Returns JSON on one line. JSON has no NaN or infinity, so those become strings. */
  public static String json(@Nullable Object value) {
    if (value == null) {
      return "null";
    } else if (value instanceof Optional<?> optional) {
      return json(optional.orElse(null));
    } else if (value instanceof Boolean || (value instanceof Number number && isFinite(number))) {
      return scalar(value);
    }
    return nested(value).orElseGet(() -> Json.quote(scalar(value)));
  }

  /** Returns an object's members, each as {@code "name":value} with the given colon. */
  static Stream<String> members(
      List<String> names, List<? extends @Nullable Object> values, String colon) {
    return IntStream.range(0, names.size())
        .mapToObj(i -> Json.quote(names.get(i)) + colon + json(values.get(i)));
  }

  static String object(List<String> names, List<? extends @Nullable Object> values) {
    return members(names, values, ":").collect(joining(",", "{", "}"));
  }

  private static Optional<String> nested(Object value) {
    if (value instanceof JsonText json) {
      return Optional.of(json.onOneLine());
    } else if (value instanceof OutputFields fields) {
      return Optional.of(object(fields.names(), fields.values()));
    } else if (value instanceof Collection<?> items) {
      return Optional.of(items.stream().map(ValueWriter::json).collect(joining(",", "[", "]")));
    } else if (value instanceof Map<?, ?> map) {
      return Optional.of(
          object(
              map.keySet().stream().map(key -> text(key).orElse("null")).toList(),
              new ArrayList<>(map.values())));
    }
    return Optional.empty();
  }

  private static String scalar(Object value) {
    if (value instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    } else if (value instanceof Double || value instanceof Float) {
      // Java writes ten million as 1.0E7.
      String text = value.toString();
      return text.matches(".*E(-\\d|1?\\d)")
          ? new BigDecimal(text).stripTrailingZeros().toPlainString()
          : text;
    } else if (value instanceof LocalDateTime time) {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time); // toString drops zero seconds.
    } else if (value instanceof LocalTime time) {
      return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
    } else if (value instanceof byte[] bytes) {
      return Base64.getEncoder().encodeToString(bytes);
    }
    return value instanceof Enum<?> constant ? Spelling.of(constant) : value.toString();
  }

  private static boolean isFinite(Number number) {
    return Double.isFinite(number.doubleValue());
  }
}
