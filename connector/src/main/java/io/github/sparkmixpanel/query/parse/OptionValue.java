package io.github.sparkmixpanel.query.parse;

import io.github.sparkmixpanel.error.QueryFault;
import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.option.BadValueException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.Decimals;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.support.json.PythonLiteral;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.StringNode;

/**
 * A value in a report's options, and its path. A reader that finds a fault notes it and returns a
 * stand-in, so that one pass finds them all.
 *
 * @param isTyped whether it came from JSON, where a number in quotes is not a number
 */
public record OptionValue(FaultCollector faults, String path, JsonNode json, boolean isTyped) {
  static final int MAX_OPTION_CHARS = 1 << 20;

  private static final Pattern INVISIBLE = Pattern.compile("[\\s\\p{Z}\\p{Cf}]*");

  static OptionValue ofText(FaultCollector faults, String path, Optional<String> text) {
    JsonNode json =
        text.<JsonNode>map(t -> StringNode.valueOf(t.strip())).orElseGet(OptionValue::absent);
    OptionValue given = new OptionValue(faults, path, json, false);
    if (text.filter(t -> t.length() > MAX_OPTION_CHARS).isPresent()) {
      given.fault(Code.TOO_MANY, "keep it within " + MAX_OPTION_CHARS + " characters");
      return given.holding(absent());
    }
    return given;
  }

  public static QueryFault faultOf(String path, @Nullable String value, Code code, String fix) {
    String shown = value == null ? "not set" : Option.quote(value);
    return new QueryFault(path, code, path + " is " + shown + ": " + fix + ".");
  }

  void fault(Code code, String fix) {
    faults.add(faultOf(path, isPresent() ? source() : null, code, fix));
  }

  /** Notes a fault if the rule is broken, unless a value that it depends on has a fault already. */
  void require(boolean holds, Code code, String fix, OptionValue... restsOn) {
    if (!holds && Stream.of(restsOn).allMatch(OptionValue::isSound)) {
      fault(code, fix);
    }
  }

  /** Notes that the value is absent, or is not of the expected kind. */
  void expected(String what) {
    fault(isPresent() ? Code.INVALID_VALUE : Code.MISSING_VALUE, "give " + what);
  }

  boolean isSound() {
    return faults.isSound(path);
  }

  boolean isPresent() {
    return !json.isMissingNode() && !json.isNull();
  }

  boolean isObject() {
    return json.isObject();
  }

  boolean has(String field) {
    return get(field).isPresent();
  }

  OptionValue get(String field) {
    return new OptionValue(faults, path + "." + field, json.path(field), true);
  }

  /** Returns other content at the same path. */
  OptionValue holding(JsonNode content) {
    return new OptionValue(faults, path, content, true);
  }

  /** Requires an object that has no other fields than these. */
  void allowOnly(String... fields) {
    List<String> known = List.of(fields);
    if (!isObject()) {
      expected("an object with the fields " + String.join(", ", known));
    }
    for (String field : json.propertyNames()) {
      if (!known.contains(field)) {
        get(field)
            .fault(
                Code.UNKNOWN_FIELD,
                Spelling.closest(field, known)
                    .map(name -> "there is no such field here; did you mean '" + name + "'")
                    .orElse("the only fields here are " + String.join(", ", known)));
      }
    }
  }

  /** Parses an option's text if it starts like JSON. */
  OptionValue structured() {
    if (isTyped) {
      return this;
    }
    String text = source();
    Optional<JsonNode> python = PythonLiteral.parse(text);
    if (!text.startsWith("[") && !text.startsWith("{")) {
      return python.map(this::holding).orElse(this);
    }
    try {
      return holding(Json.parseUnique(text));
    } catch (JacksonException malformed) {
      if (python.isEmpty()) {
        fault(
            Code.MALFORMED_JSON,
            "text that starts with [ or { must be JSON, with double quotes (%s), but: %s"
                .formatted(PythonLiteral.ADVICE, Option.quote(malformed.getOriginalMessage())));
      }
      // Python prints a set in another order each time, which would shuffle a funnel's steps.
      if (PythonLiteral.isUnordered(text)) {
        fault(Code.INVALID_VALUE, "a set has no order; pass a list");
      }
      return holding(python.orElseGet(OptionValue::absent));
    }
  }

  /** Text that is about to be taken for names must not be a collection that could not be read. */
  private void refuseCollection() {
    require(
        isTyped || !PythonLiteral.isCollection(source()),
        Code.MALFORMED_JSON,
        "it is no list of names; " + PythonLiteral.ADVICE);
  }

  /** Returns the items of an array. Any other value is a list of one. */
  List<OptionValue> items() {
    OptionValue list = structured();
    if (!list.json.isArray()) {
      return list.isPresent() ? List.of(list) : List.of();
    }
    return indexed(list.json.valueStream().toList(), true);
  }

  /** Returns an option's one item, never split. An array of one lets it start with a bracket. */
  OptionValue only(String what) {
    structured().refuseCollection();
    List<OptionValue> items = items();
    require(items.size() == 1, Code.INVALID_VALUE, "give one " + what);
    return items.isEmpty() ? this : items.get(0);
  }

  /** Reads each item, and splits an option's plain text at its commas. */
  <T> List<T> list(Function<OptionValue, T> reader) {
    return Lists.map(split(), reader);
  }

  List<OptionValue> split() {
    OptionValue list = structured();
    if (list.isTyped || !list.isPresent()) {
      return list.items();
    }
    refuseCollection();
    return indexed(
        Stream.of(source().split(",", -1))
            .<JsonNode>map(t -> StringNode.valueOf(t.strip()))
            .toList(),
        false);
  }

  <T> Optional<T> optional(Function<OptionValue, T> reader) {
    return isPresent() ? Optional.of(reader.apply(this)) : Optional.empty();
  }

  <T> @Nullable T orNull(Function<OptionValue, T> reader) {
    return optional(reader).orElse(null);
  }

  /** Parses the value as an option of this type would be. */
  <T> Optional<T> as(OptionType<T> type) {
    if (!isPresent() || source().isBlank()) {
      expected(type.expected());
      return Optional.empty();
    }
    try {
      return Optional.of(type.parse(source()));
    } catch (BadValueException bad) {
      fault(Code.INVALID_VALUE, bad.fix());
      return Optional.empty();
    }
  }

  String text() {
    if (!json.isString()) {
      expected("text in double quotes");
      return "";
    }
    return json.asString();
  }

  boolean isBlank() {
    return !isPresent() || INVISIBLE.matcher(source()).matches();
  }

  String name() {
    if (isBlank() || !json.isString()) {
      expected("a name");
    } else if (source().chars().anyMatch(Character::isISOControl)) {
      fault(Code.INVALID_VALUE, "give a name without control characters");
    }
    return source();
  }

  BigDecimal number() {
    return unquoted(Decimals.TYPE).orElse(BigDecimal.ONE);
  }

  BigDecimal notNegative() {
    BigDecimal number = number();
    require(number.signum() >= 0, Code.INVALID_VALUE, "give a number of 0 or more");
    return number;
  }

  int whole(int min, int max) {
    return unquoted(OptionTypes.integer(min, max)).orElse(min);
  }

  int atLeast(int min) {
    return whole(min, Integer.MAX_VALUE);
  }

  long id() {
    return unquoted(OptionTypes.ID).orElse(1L);
  }

  boolean flag() {
    return unquoted(OptionTypes.BOOLEAN).orElse(false);
  }

  LocalDate date() {
    LocalDate today = faults.today();
    return as(OptionTypes.DATE).map(date -> date.resolve(today)).orElse(today);
  }

  <E extends Enum<E>> E choice(List<E> choices) {
    return as(OptionTypes.choice(choices)).orElse(choices.get(0));
  }

  <E extends Enum<E>> E choice(Class<E> choices) {
    return choice(List.of(choices.getEnumConstants()));
  }

  /** Reads one of an enum's constants, which may be left out. */
  <E extends Enum<E>> E choiceOr(E fallback) {
    return isPresent() ? choice(fallback.getDeclaringClass()) : fallback;
  }

  private <T> Optional<T> unquoted(OptionType<T> type) {
    if (isTyped && json.isString()) {
      expected(type.expected() + ", without quotes");
    }
    return as(type);
  }

  private String source() {
    return json.isString() ? json.asString() : isPresent() ? json.toString() : "";
  }

  private List<OptionValue> indexed(List<JsonNode> items, boolean typed) {
    return IntStream.range(0, items.size())
        .mapToObj(i -> new OptionValue(faults, path + "[" + i + "]", items.get(i), typed))
        .toList();
  }

  private static JsonNode absent() {
    return MissingNode.getInstance();
  }
}
