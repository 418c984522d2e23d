package io.github.sparkmixpanel.client.listing;

import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.client.table.ResultTable;
import io.github.sparkmixpanel.client.table.RowBuffer;

/** A list of the query API that has neither a limit nor pages. */
record WholeListing(ApiRequest request, ListingColumns<ReplyNode> layout) implements Listing {

  @Override
  public ResultTable fetch(MixpanelClient client) {
    ReplyNode reply = ReplyNode.fetch(client, request);
    RowBuffer rows = new RowBuffer(reply.budget());
    reply.items().forEach(item -> rows.add(layout.row(item)));
    return layout.tableOfRows(rows.rows());
  }
}
