package io.github.sparkmixpanel.support.json;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A date and time in ISO 8601 text, the form in which Mixpanel writes them inside JSON. */
public record IsoTime(LocalDateTime local, @Nullable ZoneOffset offset) {
  private static final Pattern FORMAT =
      Pattern.compile(
          "(\\d{4}-\\d\\d-\\d\\d)"
              + "(?:[T ](\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?)(?: ?(Z|UTC|[+-]\\d\\d(?::?\\d\\d)?))?)?");

  /** A date alone stands for its midnight. Warehouses put a space before the zone. */
  public static Optional<IsoTime> parse(String text) {
    Matcher match = FORMAT.matcher(text);
    if (!match.matches()) {
      return Optional.empty();
    }
    try {
      LocalTime time = LocalTime.parse(requireNonNullElse(match.group(2), "00:00"));
      String offset = match.group(3);
      return Optional.of(
          new IsoTime(
              LocalDate.parse(match.group(1)).atTime(time),
              offset == null ? null : ZoneOffset.of(offset.replace("UTC", "Z"))));
    } catch (DateTimeException impossible) {
      return Optional.empty();
    }
  }

  public boolean hasOffset() {
    return offset != null;
  }

  /** Returns the instant, reading a time without an offset in the given zone. */
  public Instant instantIn(ZoneId zone) {
    return local.atZone(offset == null ? zone : offset).toInstant();
  }

  /** Reads exactly YYYY-MM-DD. */
  public static Optional<LocalDate> parseDate(String text) {
    try {
      return Optional.of(text).filter(t -> t.length() == 10).map(LocalDate::parse);
    } catch (DateTimeParseException notADate) {
      return Optional.empty();
    }
  }
}
