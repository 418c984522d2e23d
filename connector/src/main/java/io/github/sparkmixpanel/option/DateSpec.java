package io.github.sparkmixpanel.option;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A date as the user wrote it. A relative one depends on the project's zone. */
public sealed interface DateSpec {
  LocalDate resolve(LocalDate today);

  /** A day of the calendar. */
  record Fixed(LocalDate date) implements DateSpec {
    private static final List<Pattern> FORMATS =
        Stream.of("(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)", "(\\d{4})(\\d\\d)(\\d\\d)")
            .map(
                date ->
                    Pattern.compile(
                        date
                            + "(?:[t ]00:00(?::00(?:\\.0+)?)? ?(?:z|utc|[+-]\\d\\d(?::?\\d\\d)?)?)?"))
            .toList();

    private static Optional<DateSpec> parse(String text) {
      return FORMATS.stream()
          .map(format -> format.matcher(text))
          .filter(Matcher::matches)
          .findFirst()
          .map(Fixed::of);
    }

    private static DateSpec of(Matcher match) {
      try {
        return new Fixed(
            LocalDate.of(
                Integer.parseInt(match.group(1)),
                Integer.parseInt(match.group(2)),
                Integer.parseInt(match.group(3))));
      } catch (DateTimeException impossible) {
        throw new BadValueException("there is no such day; write year, month, day: 2025-01-31");
      }
    }

    @Override
    public LocalDate resolve(LocalDate today) {
      return date;
    }
  }

  /** A number of days before today. */
  record DaysAgo(int days) implements DateSpec {
    @Override
    public LocalDate resolve(LocalDate today) {
      return today.minusDays(days);
    }
  }

  static Optional<DateSpec> parse(String written) {
    String text = written.toLowerCase(Locale.ROOT);
    if (text.equals("today") || text.equals("yesterday")) {
      return Optional.of(new DaysAgo(text.equals("today") ? 0 : 1));
    }
    if (text.matches("\\d{1,5} +days? +ago")) {
      return Optional.of(new DaysAgo(Integer.parseInt(text.substring(0, text.indexOf(' ')))));
    }
    if (text.matches("\\d\\d?[-/.]\\d\\d?[-/.]\\d{2,4}")) {
      throw new BadValueException(
          "day and month are ambiguous; write year, month, day: 2025-01-31");
    }
    return Fixed.parse(text);
  }
}
