package io.github.sparkmixpanel.cli.output;

import io.github.sparkmixpanel.error.AuthenticationException;
import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.error.ProjectNotFoundException;
import io.github.sparkmixpanel.error.RateLimitException;
import io.github.sparkmixpanel.error.RequestException;

/** How the command ends. The numbers are those of Mixpanel's own {@code mp}. */
public enum ExitCode {
  SUCCESS(0),
  FAILURE(1),
  AUTHENTICATION(2),
  USAGE(3),
  NOT_FOUND(4),
  RATE_LIMITED(5),
  INTERRUPTED(130);

  private final int number;

  ExitCode(int number) {
    this.number = number;
  }

  public static ExitCode of(Throwable failure) {
    if (failure instanceof CommandFailure own) {
      return own.exitCode();
    } else if (failure instanceof CancelledException || Thread.currentThread().isInterrupted()) {
      return INTERRUPTED;
    } else if (failure instanceof AuthenticationException) {
      return AUTHENTICATION;
    } else if (failure instanceof ProjectNotFoundException) {
      return NOT_FOUND;
    } else if (failure instanceof RateLimitException) {
      return RATE_LIMITED;
    } else if (failure instanceof RequestException refused && refused.status() < 500) {
      return USAGE;
    }
    return FAILURE;
  }

  public int number() {
    return number;
  }
}
