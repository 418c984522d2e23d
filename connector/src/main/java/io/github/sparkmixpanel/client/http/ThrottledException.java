package io.github.sparkmixpanel.client.http;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Mixpanel answered 429. */
final class ThrottledException extends IOException {
  private static final long serialVersionUID = 1;

  private final @Nullable Duration retryAfter;

  ThrottledException(String message, @Nullable Duration retryAfter) {
    super(message);
    this.retryAfter = retryAfter;
  }

  Optional<Duration> retryAfter() {
    return Optional.ofNullable(retryAfter);
  }
}
