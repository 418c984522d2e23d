package io.github.sparkmixpanel.client.listing;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.client.http.ApiRequest;

/** Tells the user that a list may be incomplete. */
final class TruncationWarning {
  private TruncationWarning() {}

  static void report(RequestContext context, ApiRequest request, String cause) {
    context.usage().add(UsageCounters.Counter.CUT_RESULTS, 1);
    context.warn("%s may have left some out: %s.".formatted(request.purpose(), cause));
  }
}
