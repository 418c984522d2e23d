package io.github.sparkmixpanel.client.listing;

import io.github.sparkmixpanel.client.caller.Caller;
import io.github.sparkmixpanel.client.caller.UsageCounters;
import io.github.sparkmixpanel.client.http.ApiRequest;

/** Tells the user that a list may be incomplete. */
final class TruncationWarning {
  private TruncationWarning() {}

  static void report(Caller caller, ApiRequest request, String cause) {
    caller.usage().add(UsageCounters.Counter.CUT_RESULTS, 1);
    caller.warn("%s may have left some out: %s.".formatted(request.purpose(), cause));
  }
}
