package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.support.Internal;
import io.github.sparkmixpanel.support.json.Json;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.node.ObjectNode;

/** So many units of time. */
@Internal
public record Span(int count, Unit unit) {
  public static final OptionType<Span> TYPE =
      new OptionType<>("a number of days, or a length such as 4 weeks or 6 months", Span::parse);

  private static final Pattern WITH_UNIT = Pattern.compile("(\\d{1,4}) *([a-z]+?)s?");

  /** Reads {@code 4 weeks}, or a bare number of days. */
  public static Optional<Span> parse(String text) {
    Matcher match = WITH_UNIT.matcher(text.toLowerCase(Locale.ROOT));
    if (!match.matches()) {
      return OptionTypes.integer(0, 9999).parser().apply(text).map(n -> new Span(n, Unit.DAY));
    }
    return OptionTypes.choice(Unit.range(Unit.DAY, Unit.YEAR))
        .parser()
        .apply(match.group(2))
        .map(unit -> new Span(Integer.parseInt(match.group(1)), unit));
  }

  /** Counts back on the calendar, as months differ in length. */
  public long daysBefore(LocalDate today) {
    LocalDate start =
        switch (unit) {
          case YEAR -> today.minusYears(count);
          case QUARTER -> today.minusMonths(3L * count);
          case MONTH -> today.minusMonths(count);
          case WEEK -> today.minusWeeks(count);
          default -> today.minusDays(count);
        };
    return ChronoUnit.DAYS.between(start, today);
  }

  public ObjectNode toJson() {
    return Json.object().put("unit", Spelling.of(unit)).put("value", count);
  }

  @Override
  public String toString() {
    return unit == Unit.DAY ? Integer.toString(count) : count + " " + Spelling.of(unit) + "s";
  }
}
