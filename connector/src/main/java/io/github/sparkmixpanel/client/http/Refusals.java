package io.github.sparkmixpanel.client.http;

import java.time.LocalDate;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells Mixpanel's refusals apart by their words, which is the only way there is. */
public final class Refusals {
  private static final Pattern HISTORY_LIMIT =
      Pattern.compile("(?i)exceeds (\\d{1,5}) days into the past");

  private Refusals() {}

  public static boolean isBeyondHistory(String reason) {
    return says(reason, "into the past");
  }

  /** Returns the first day that the project's plan allows, if the refusal names its limit. */
  public static Optional<LocalDate> startOfHistory(String reason, LocalDate today) {
    return HISTORY_LIMIT
        .matcher(reason)
        .results()
        .findFirst()
        .map(limit -> today.minusDays(Long.parseLong(limit.group(1))));
  }

  public static boolean isInTheFuture(String reason) {
    return says(reason, "later than today");
  }

  public static boolean isTimeout(String reason) {
    return says(reason, "timeout");
  }

  static boolean isOfCredentials(String reason) {
    return says(reason, "unable to authenticate");
  }

  private static boolean says(String reason, String phrase) {
    return reason.toLowerCase(Locale.ROOT).contains(phrase);
  }
}
