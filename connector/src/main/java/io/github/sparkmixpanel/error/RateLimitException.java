package io.github.sparkmixpanel.error;

/** Mixpanel's rate limit outlasted {@code max_rate_limit_wait}. */
public final class RateLimitException extends MixpanelException {
  private static final long serialVersionUID = 1;

  public RateLimitException(String message) {
    super(message, null);
  }
}
