package io.github.sparkmixpanel.option;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.support.json.PythonLiteral;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import tools.jackson.databind.JsonNode;

/** The kinds of value that options share. */
public final class OptionTypes {
  public static final OptionType<String> TEXT =
      new OptionType<>("text", text -> oneValue(text, any -> PythonLiteral.parse(any).isPresent()));

  /** A name or an id. It is stricter than text, because an expression can look like a tuple. */
  public static final OptionType<String> NAME =
      new OptionType<>("text", text -> oneValue(text, PythonLiteral::isCollection));

  public static final OptionType<Boolean> BOOLEAN =
      new OptionType<>(
          "true or false",
          text -> Optional.of(text).filter(t -> t.matches("(?i)true|false")).map(Boolean::valueOf));

  public static final OptionType<Long> ID =
      new OptionType<>("a positive whole number", text -> whole(text, 1, Long.MAX_VALUE));

  public static final OptionType<List<String>> LIST =
      new OptionType<>(
          "a comma-separated list or a JSON array", text -> ListSyntax.parse(text, ","));

  /** A comma inside the braces of a glob does not split the list. */
  public static final OptionType<List<String>> PATHS =
      new OptionType<>(
          "a path or glob, or a list of them", text -> ListSyntax.parse(text, PathList::split));

  public static final OptionType<DateSpec> DATE =
      new OptionType<>(
          "a date such as 2025-01-31, today, yesterday or 7 days ago", DateSpec::parse);

  public static final OptionType<Duration> DURATION =
      new OptionType<>("a duration such as 30s or 5m, up to 24h", Durations::parse);

  public static final OptionType<ZoneId> ZONE =
      new OptionType<>("a time zone such as America/Los_Angeles", OptionTypes::zone);

  private OptionTypes() {}

  public static OptionType<Integer> integer(int min, int max) {
    return new OptionType<>(
        String.format(Locale.ROOT, "a whole number from %,d to %,d", min, max),
        text -> whole(text, min, max).map(Long::intValue));
  }

  /** One of an enum's constants, written in lower case. */
  public static <E extends Enum<E>> OptionType<E> choice(Class<E> choices) {
    return choice(List.of(choices.getEnumConstants()));
  }

  public static <E extends Enum<E>> OptionType<E> choice(List<E> all) {
    return choice(all, Spelling::of);
  }

  public static <T> OptionType<T> choice(List<T> all, Function<T, String> name) {
    return new OptionType<>(
        "one of " + all.stream().map(name).collect(joining(", ")),
        text -> all.stream().filter(each -> Spelling.same(name.apply(each), text)).findFirst());
  }

  public static <T> OptionType<List<T>> listOf(OptionType<T> item) {
    return new OptionType<>(
        "a list, each " + item.expected(),
        text -> ListSyntax.parse(text, ",").map(items -> items.stream().map(item::parse).toList()));
  }

  /** A list that passed for one odd name would match nothing, and give an empty result. */
  private static Optional<String> oneValue(String text, Predicate<String> isPythonCollection) {
    // An app can send a JSON object as an id. Python prints a dict otherwise, with single quotes.
    if (Json.tryParse(text).map(JsonNode::isArray).orElseGet(() -> isPythonCollection.test(text))) {
      throw new BadValueException("give one value, not a list or another collection");
    }
    return Optional.of(text);
  }

  private static Optional<Long> whole(String text, long min, long max) {
    // Python turns 5 into "5.0" easily; large ids have lost digits by then, so those are refused.
    if (!text.matches("\\+?(\\d{1,19}|\\d{1,15}\\.0|\\d{1,3}([,_]\\d{3}){1,5})")) {
      return Optional.empty();
    }
    return Optional.of(new BigInteger(text.replaceAll("[,_]|\\.0", "")))
        .filter(number -> number.bitLength() < Long.SIZE)
        .map(BigInteger::longValue)
        .filter(number -> number >= min && number <= max);
  }

  private static Optional<ZoneId> zone(String text) {
    try {
      return Optional.of(
          ZoneId.of(
              ZoneId.getAvailableZoneIds().stream()
                  .filter(text::equalsIgnoreCase)
                  .findFirst()
                  .orElse(text)));
    } catch (DateTimeException unknown) {
      return Optional.empty();
    }
  }
}
