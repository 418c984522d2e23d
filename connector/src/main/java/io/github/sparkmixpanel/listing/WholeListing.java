package io.github.sparkmixpanel.listing;

import io.github.sparkmixpanel.api.ApiRequest;
import io.github.sparkmixpanel.api.MixpanelClient;
import io.github.sparkmixpanel.report.ReplyNode;
import io.github.sparkmixpanel.report.ResultTable;
import io.github.sparkmixpanel.report.RowBuffer;

/** A list of the query API that has neither a limit nor pages. */
record WholeListing(ApiRequest request, Layout<ReplyNode> layout) implements Listing {

  @Override
  public ResultTable fetch(MixpanelClient client) {
    ReplyNode reply = ReplyNode.fetch(client, request);
    RowBuffer rows = new RowBuffer(reply.budget());
    reply.items().forEach(item -> rows.add(layout.row(item)));
    return layout.tableOfRows(rows.rows());
  }
}
