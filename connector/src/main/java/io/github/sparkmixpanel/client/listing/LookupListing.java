package io.github.sparkmixpanel.client.listing;

import static io.github.sparkmixpanel.client.table.ResultType.STRING;

import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.client.table.ResultTable;

/** The project's lookup tables, which the ingestion API lists. */
public record LookupListing() implements Listing {
  @Override
  public ListingColumns<ReplyNode> layout() {
    return ListingColumns.of(STRING.named("id"), ItemFields.text("id"))
        .and(STRING.named("name"), ItemFields.text("name"));
  }

  @Override
  public ApiRequest request() {
    return ApiRequest.get("Listing the lookup tables", ApiFamily.INGEST, "/lookup-tables");
  }

  @Override
  public ResultTable fetch(MixpanelClient client) {
    return layout().table(ReplyNode.fetch(client, request()).get("results").items().stream());
  }
}
