package io.github.sparkmixpanel.listing;

import io.github.sparkmixpanel.api.ApiRequest;
import io.github.sparkmixpanel.api.MixpanelClient;
import io.github.sparkmixpanel.report.ReplyNode;
import io.github.sparkmixpanel.report.ResultTable;

/** A list of the query API that has neither a limit nor pages. */
record WholeListing(ApiRequest request, Layout<ReplyNode> layout) implements Listing {

  @Override
  public ResultTable fetch(MixpanelClient client) {
    return layout.table(ReplyNode.fetch(client, request).items().stream());
  }
}
