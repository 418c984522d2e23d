package io.github.sparkmixpanel.client.http;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.regex.Pattern;
import okhttp3.Headers;

/** What a 429 says about the limit that tripped. */
record RateLimitHeaders(Headers headers, String message) {
  private static final String HOURLY = "project";
  private static final String CONCURRENT = "project-concurrency";
  private static final Pattern HOURLY_MESSAGE =
      Pattern.compile("\\d+/(\\d{1,9}) queries running in the last hour");

  Optional<Duration> retryAfter() {
    String seconds = headers.get("Retry-After");
    if (seconds != null && seconds.matches("\\d{1,9}")) {
      return Optional.of(Duration.ofSeconds(Long.parseLong(seconds)));
    }
    return Optional.ofNullable(headers.getInstant("Retry-After"))
        .map(moment -> Duration.between(Instant.now(), moment));
  }

  boolean hourlyQuotaTripped() {
    return tripped(HOURLY) || HOURLY_MESSAGE.matcher(message).find();
  }

  Optional<Integer> quota() {
    return field("RateLimit-Policy", HOURLY, "q")
        .or(() -> firstNumber(HOURLY_MESSAGE, message))
        .filter(quota -> quota > 0);
  }

  Optional<Duration> window() {
    return field("RateLimit-Policy", HOURLY, "w").filter(w -> w > 0).map(Duration::ofSeconds);
  }

  Optional<Duration> concurrencyReset() {
    return field("RateLimit", CONCURRENT, "t")
        .filter(seconds -> tripped(CONCURRENT))
        .map(Duration::ofSeconds);
  }

  private boolean tripped(String item) {
    return field("RateLimit", item, "r").equals(Optional.of(0));
  }

  /** Reads a number from a header such as {@code "project";q=60;w=3600, "other";q=5}. */
  private Optional<Integer> field(String header, String item, String name) {
    return firstNumber(
        Pattern.compile('"' + item + "\"[^,]*;\\s*" + name + "=(\\d{1,9})\\b"),
        String.join(",", headers.values(header)));
  }

  private static Optional<Integer> firstNumber(Pattern pattern, String text) {
    return pattern
        .matcher(text)
        .results()
        .findFirst()
        .map(found -> Integer.valueOf(found.group(1)));
  }
}
