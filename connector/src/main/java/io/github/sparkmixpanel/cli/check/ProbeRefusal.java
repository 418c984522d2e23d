package io.github.sparkmixpanel.cli.check;

import io.github.sparkmixpanel.client.http.Refusals;

/** A refusal whose message may be searched, but not shown. */
record ProbeRefusal(int status, String message) {
  boolean isTimeout() {
    return Refusals.isTimeout(message);
  }

  boolean isBeyondHistory() {
    return Refusals.isBeyondHistory(message);
  }

  boolean isInTheFuture() {
    return Refusals.isInTheFuture(message);
  }

  @Override
  public String toString() {
    return status == 200 ? "an error inside HTTP 200" : "refused with HTTP " + status;
  }
}
