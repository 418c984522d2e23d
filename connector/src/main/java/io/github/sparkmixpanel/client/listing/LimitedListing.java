package io.github.sparkmixpanel.client.listing;

import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.client.table.ResultTable;
import java.util.List;

/** A list that comes in one reply, which Mixpanel cuts at {@code limit} without saying so. */
record LimitedListing(ApiRequest request, int limit, Items items, ListingColumns<ReplyNode> layout)
    implements Listing {
  /** Sends the request, and finds the items in its reply. */
  @FunctionalInterface
  interface Items {
    List<ReplyNode> fetch(MixpanelClient client, ApiRequest request);
  }

  static LimitedListing of(
      ApiRequest request, int limit, Items items, ListingColumns<ReplyNode> layout) {
    return new LimitedListing(request.with("limit", limit), limit, items, layout);
  }

  @Override
  public ResultTable fetch(MixpanelClient client) {
    List<ReplyNode> found = items.fetch(client, request);
    if (found.size() >= limit) {
      TruncationWarning.report(
          client.context(),
          request,
          "it reached its limit of " + limit + ". Raise limit, or narrow the listing");
    }
    return layout.table(found.stream().limit(limit));
  }
}
