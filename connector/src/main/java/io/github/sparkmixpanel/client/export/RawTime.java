package io.github.sparkmixpanel.client.export;

import io.github.sparkmixpanel.support.json.IsoTime;
import io.github.sparkmixpanel.support.json.JsonSlice;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * An event's {@code time} as Mixpanel wrote it.
 *
 * @param millis since the epoch; for a project created before 2023, on the project's wall clock
 * @param isInstant whether the value carried its own UTC offset, so that no zone applies
 */
public record RawTime(long millis, boolean isInstant) {
  /** Seconds beyond this are past the year 2900; Mixpanel takes no milliseconds before 1971. */
  private static final long FIRST_MILLIS = 30_000_000_000L;

  private static final long LAST_MILLIS = FIRST_MILLIS * 1000;
  private static final Pattern DECIMAL =
      Pattern.compile("-?\\d{1,20}(\\.\\d{1,20})?([eE][+-]?\\d{1,2})?");

  /** Reads seconds, milliseconds or ISO 8601 text. */
  public static Optional<RawTime> parse(JsonSlice value) {
    long digits = value.text(RawTime::digits);
    if (digits >= 0) {
      return ofEpoch(digits < FIRST_MILLIS ? digits * 1000 : digits);
    }
    String text = value.text();
    return DECIMAL.matcher(text).matches() ? ofDecimal(new BigDecimal(text)) : ofIso(text);
  }

  /**
   * Returns the true instant in milliseconds. A time in an hour that daylight saving skips moves
   * forward by that hour; one in a repeated hour is taken as the first, in summer time.
   */
  public long instantMillis(ZoneId projectZone) {
    if (isInstant || projectZone.equals(ZoneOffset.UTC)) {
      return millis;
    }
    return LocalDateTime.ofInstant(Instant.ofEpochMilli(millis), ZoneOffset.UTC)
        .atZone(projectZone)
        .toInstant()
        .toEpochMilli();
  }

  /** Returns the day by which the export files this event. */
  public LocalDate date(ZoneId projectZone) {
    return LocalDate.ofInstant(
        Instant.ofEpochMilli(millis), isInstant ? projectZone : ZoneOffset.UTC);
  }

  /** The common case, read without a String. Returns -1 for anything but plain digits. */
  private static long digits(byte[] bytes, int offset, int length) {
    if (length == 0 || length > 18) {
      return -1;
    }
    long number = 0;
    for (int i = offset; i < offset + length; i++) {
      if (bytes[i] < '0' || bytes[i] > '9') {
        return -1;
      }
      number = number * 10 + (bytes[i] - '0');
    }
    return number;
  }

  private static Optional<RawTime> ofDecimal(BigDecimal number) {
    boolean seconds = number.abs().compareTo(BigDecimal.valueOf(FIRST_MILLIS)) < 0;
    BigInteger millis =
        number.movePointRight(seconds ? 3 : 0).setScale(0, RoundingMode.FLOOR).toBigInteger();
    return millis.bitLength() < Long.SIZE ? ofEpoch(millis.longValue()) : Optional.empty();
  }

  private static Optional<RawTime> ofEpoch(long millis) {
    return millis > -LAST_MILLIS && millis < LAST_MILLIS
        ? Optional.of(new RawTime(millis, false))
        : Optional.empty();
  }

  private static Optional<RawTime> ofIso(String text) {
    return IsoTime.parse(text)
        .map(time -> new RawTime(time.instantIn(ZoneOffset.UTC).toEpochMilli(), time.hasOffset()));
  }
}
