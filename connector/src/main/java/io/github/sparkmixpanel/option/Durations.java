package io.github.sparkmixpanel.option;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and writes durations as Spark's own settings do. */
public final class Durations {
  private static final Duration MAX = Duration.ofHours(24);
  private static final Pattern FORMAT = Pattern.compile("(\\d{1,9}) *(ms|s|m|min|h|d)?");

  /** How Python prints a {@code timedelta}. */
  private static final Pattern TIMEDELTA =
      Pattern.compile("(1 day, )?(\\d\\d?):(\\d\\d):(\\d\\d(?:\\.\\d{6})?)");

  private Durations() {}

  static Optional<Duration> parse(String text) {
    return withUnit(text)
        .or(() -> ofTimedelta(text))
        .filter(duration -> duration.compareTo(MAX) <= 0);
  }

  private static Optional<Duration> ofTimedelta(String text) {
    Matcher match = TIMEDELTA.matcher(text);
    return match.matches()
        ? Optional.of(
            Duration.parse(match.replaceFirst("PT$2H$3M$4S"))
                .plusDays(match.group(1) == null ? 0 : 1))
        : Optional.empty();
  }

  private static Optional<Duration> withUnit(String text) {
    Matcher match = FORMAT.matcher(text.toLowerCase(Locale.ROOT));
    if (!match.matches()) {
      return Optional.empty();
    }
    ChronoUnit unit =
        switch (requireNonNullElse(match.group(2), "s")) {
          case "ms" -> ChronoUnit.MILLIS;
          case "s" -> ChronoUnit.SECONDS;
          case "h" -> ChronoUnit.HOURS;
          case "d" -> ChronoUnit.DAYS;
          default -> ChronoUnit.MINUTES;
        };
    return Optional.of(Duration.of(Long.parseLong(match.group(1)), unit));
  }

  /** Rounds to what a person wants to read in a message. */
  public static String format(Duration duration) {
    if (duration.toSeconds() == 0) {
      return duration.toMillis() + "ms";
    }
    long seconds = Math.round(duration.toMillis() / 1000.0);
    return seconds % 60 == 0 ? seconds / 60 + "m" : seconds + "s";
  }

  public static Duration min(Duration a, Duration b) {
    return a.compareTo(b) <= 0 ? a : b;
  }

  public static Duration max(Duration a, Duration b) {
    return a.compareTo(b) >= 0 ? a : b;
  }
}
