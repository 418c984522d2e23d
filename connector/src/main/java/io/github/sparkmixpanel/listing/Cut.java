package io.github.sparkmixpanel.listing;

import io.github.sparkmixpanel.api.ApiRequest;
import io.github.sparkmixpanel.api.Caller;
import io.github.sparkmixpanel.api.Usage;

/** Tells the user that a list may be incomplete. */
final class Cut {
  private Cut() {}

  static void report(Caller caller, ApiRequest request, String cause) {
    caller.usage().add(Usage.Counter.CUT_RESULTS, 1);
    caller.warn("%s may have left some out: %s.".formatted(request.purpose(), cause));
  }
}
