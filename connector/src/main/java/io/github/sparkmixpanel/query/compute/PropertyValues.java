package io.github.sparkmixpanel.query.compute;

import io.github.sparkmixpanel.client.export.RawTime;
import io.github.sparkmixpanel.support.json.JsonSlice;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** Mixpanel's casts of a property's value. A cast that fails is empty. */
public final class PropertyValues {
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d{1,100}\\.?\\d{0,100}|\\.\\d{1,100})([eE][-+]?\\d{1,2})?");

  /** Beyond this, the digits of a number such as 1e999999 would fill the heap. */
  private static final int MAX_SCALE = 400;

  private PropertyValues() {}

  public static boolean isSet(JsonNode value) {
    return !value.isMissingNode() && !value.isNull();
  }

  /** Returns a list's items, or else the value alone, less whatever is not set. */
  public static List<JsonNode> items(JsonNode value) {
    if (value.isArray()) {
      return value.valueStream().filter(PropertyValues::isSet).toList();
    }
    return isSet(value) ? List.of(value) : List.of();
  }

  /** 5.0 is {@code 5}. */
  public static String text(JsonNode value) {
    if (value.isString()) {
      return value.stringValue();
    }
    return number(value).map(PropertyValues::text).orElseGet(value::toString);
  }

  static String text(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }

  static Optional<BigDecimal> number(JsonNode value) {
    if (value.isNumber()) {
      return Optional.of(value.decimalValue())
          .filter(number -> Math.abs(number.scale()) <= MAX_SCALE);
    }
    return value
        .stringValueOpt()
        .map(String::strip)
        .filter(DECIMAL.asMatchPredicate())
        .map(BigDecimal::new);
  }

  static boolean isTrue(JsonNode value) {
    if (value.isString()) {
      return !value.stringValue().isEmpty() && !value.stringValue().equals("false");
    }
    if (value.isNumber()) {
      return value.decimalValue().signum() != 0;
    }
    return value.isBoolean() ? value.booleanValue() : isSet(value);
  }

  /** Reads Unix time, or ISO 8601 in UTC. A date without a time is that day in any zone. */
  static Optional<Long> time(JsonNode value, ProjectCalendar calendar) {
    if (!value.isString() && !value.isNumber()) {
      return Optional.empty();
    }
    Optional<Long> time = RawTime.parse(JsonSlice.of(value.toString())).map(RawTime::millis);
    return value.isString() && value.stringValue().matches("\\d{4}-\\d\\d-\\d\\d")
        ? time.map(utc -> calendar.startOf(LocalDate.parse(value.stringValue())))
        : time;
  }
}
