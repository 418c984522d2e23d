package io.github.sparkmixpanel.client.http;

import io.github.sparkmixpanel.client.context.RequestContext;
import java.time.Duration;
import java.util.Optional;

/** Holds requests back so that they stay within one project's limits for one API family. */
interface RequestLimiter {
  /**
   * Waits until the request may go.
   *
   * @throws ThrottledException if it would be refused for a long while yet
   */
  Pass enter(ApiRequest request, RequestContext context) throws ThrottledException;

  /** The right to send one request. */
  interface Pass {
    /** The request has been sent. */
    default void sent() {}

    /** Mixpanel has answered with this status. */
    default void answered(int status) {}

    /** Mixpanel has answered 429. Returns how long to wait, if that is known. */
    default Optional<Duration> throttled(RateLimitHeaders headers) {
      return headers.retryAfter();
    }

    /** The exchange is over, in whatever way. May be called again. */
    default void finished() {}
  }
}
