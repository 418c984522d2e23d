package io.github.sparkmixpanel.cli.check;

import java.util.Locale;

/** A refusal whose message may be searched, but not shown. */
record ProbeRefusal(int status, String message) {
  boolean isTimeout() {
    return says("timeout");
  }

  boolean isBeyondHistory() {
    return says("into the past");
  }

  boolean isInTheFuture() {
    return says("later than today");
  }

  private boolean says(String phrase) {
    return message.toLowerCase(Locale.ROOT).contains(phrase);
  }

  @Override
  public String toString() {
    return status == 200 ? "an error inside HTTP 200" : "refused with HTTP " + status;
  }
}
