package io.github.sparkmixpanel.client.http;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.error.RateLimitException;
import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.option.Durations;
import io.github.sparkmixpanel.support.Activity;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/** Decides, for one request, whether to try again and after how long. */
public final class Retries {
  private static final Duration FIRST_PAUSE = Duration.ofMillis(250);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(60);
  private static final Duration FIRST_THROTTLE = Duration.ofSeconds(1);
  private static final Duration LONGEST_THROTTLE = Duration.ofMinutes(5);

  private static final Duration FIRST_OF_INGESTION = Duration.ofSeconds(2);

  private final Connection connection;
  private final RequestContext context;
  private final String purpose;
  private final boolean repeatable;
  private final ApiFamily family;
  private int faults;
  private int refusals;
  private Duration throttledFor = Duration.ZERO;

  Retries(Connection connection, RequestContext context, ApiRequest request) {
    this.connection = connection;
    this.context = context;
    this.purpose = request.purpose();
    this.repeatable = request.repeatable();
    this.family = request.family();
  }

  static TransferException outcomeUnknown(String purpose, String reason) {
    return new TransferException(
        ("%s got no clear answer (%s). It may have taken effect, so it was not sent again: look in"
                + " Mixpanel before you repeat it.")
            .formatted(purpose, reason));
  }

  /**
   * Returns when it is time to try again, or throws if the retries or the waiting time are used up.
   */
  public void awaitRetry(IOException failure) {
    context.throwIfCancelled();
    String reason = reason(failure);
    if (failure instanceof ThrottledException throttled) {
      awaitRateLimit(throttled, reason);
    } else if (repeatable || neverArrived(failure)) {
      awaitRecovery(failure, reason);
    } else {
      throw outcomeUnknown(purpose, reason);
    }
    context.usage().add(UsageCounters.Counter.RETRIES, 1);
  }

  private static boolean neverArrived(IOException failure) {
    return failure instanceof ConnectException || failure instanceof UnknownHostException;
  }

  private void awaitRecovery(IOException failure, String reason) {
    if (faults == connection.maxRetries()) {
      String advice =
          neverArrived(failure)
              ? "Check the network and the proxy (see docs/guide/proxies.md)"
              : "Run it again later"
                  + (family == ApiFamily.INGEST ? "" : ", ask for less at a time");
      throw new TransferException(
          "%s failed after %s: %s. %s, or raise max_retries."
              .formatted(
                  purpose, faults == 0 ? "1 attempt" : faults + 1 + " attempts", reason, advice),
          failure);
    }
    Duration pause =
        family == ApiFamily.INGEST && failure instanceof OverloadedException
            ? ofIngestion(faults++)
            : backoff(FIRST_PAUSE, 3, faults++, LONGEST_PAUSE);
    context.warn(
        "%s broke off: %s. Retry %s of %s in %s."
            .formatted(purpose, reason, faults, connection.maxRetries(), Durations.format(pause)));
    context.sleep(pause);
  }

  private void awaitRateLimit(ThrottledException throttled, String reason) {
    Duration left = connection.maxRateLimitWait().minus(throttledFor);
    if (left.isZero()) {
      throw new RateLimitException(
          ("%s is still over Mixpanel's rate limit after waiting %s (%s). %s: run it later, use fewer"
                  + " requests, or raise max_rate_limit_wait.")
              .formatted(
                  purpose,
                  Durations.format(throttledFor),
                  reason,
                  switch (family) {
                    case APP -> "This limit is per user";
                    case INGEST -> "A project takes in 2 GB a minute, and 100 lookup tables a day";
                    default -> "A project gets 60 requests an hour";
                  }));
    }
    // Refusals may count against the limit too, so even a short Retry-After cannot make a busy
    // loop.
    Duration backoff =
        family == ApiFamily.INGEST
            ? ofIngestion(refusals++)
            : backoff(FIRST_THROTTLE, 2, refusals++, LONGEST_THROTTLE);
    Duration wanted =
        throttled
            .retryAfter()
            .map(after -> Durations.max(after, backoff.dividedBy(16)))
            .orElse(backoff);
    Duration pause = Durations.min(wanted, left);
    context.warn(
        "%s is over Mixpanel's rate limit (%s). Waiting %s; max_rate_limit_wait leaves %s."
            .formatted(purpose, reason, Durations.format(pause), Durations.format(left)));
    throttledFor = throttledFor.plus(pause);
    Activity.startRateLimitWait(pause);
    context.sleep(pause);
  }

  private String reason(IOException failure) {
    if (failure instanceof SocketTimeoutException) {
      return "Mixpanel was silent for too long (read_timeout is %s)"
          .formatted(Durations.format(connection.readTimeout()));
    }
    if (failure instanceof UnknownHostException) {
      return "cannot find the host " + failure.getMessage();
    }
    String message = requireNonNullElse(failure.getMessage(), "the connection closed early");
    return connection.scrub(message);
  }

  /** As Mixpanel advises: 2 s doubling to 60 s, and 1 to 5 s more. */
  static Duration ofIngestion(int attempt) {
    Duration doubled =
        Durations.min(FIRST_OF_INGESTION.multipliedBy(1L << Math.min(attempt, 5)), LONGEST_PAUSE);
    return doubled.plusMillis(ThreadLocalRandom.current().nextLong(1000, 5000));
  }

  private static Duration backoff(Duration first, int factor, int attempt, Duration longest) {
    double millis =
        Math.min(first.toMillis() * Math.pow(factor, attempt), (double) longest.toMillis());
    return Duration.ofMillis(Math.round(millis * ThreadLocalRandom.current().nextDouble(1, 1.1)));
  }
}
