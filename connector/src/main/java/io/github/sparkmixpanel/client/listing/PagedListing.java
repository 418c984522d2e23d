package io.github.sparkmixpanel.client.listing;

import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.client.table.ResultTable;
import io.github.sparkmixpanel.client.table.RowBuffer;
import io.github.sparkmixpanel.support.json.HeapBudget;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** A list of the app API, which may name a cursor for a further page. */
record PagedListing(ApiRequest request, ListingColumns<ReplyNode> layout) implements Listing {
  private static final int MAX_PAGES = 500;

  @Override
  public String cost() {
    return "1 request a page";
  }

  @Override
  public ResultTable fetch(MixpanelClient client) {
    HeapBudget budget = new HeapBudget(request.purpose());
    RowBuffer rows = new RowBuffer(budget);
    Set<String> followed = new HashSet<>();
    Optional<String> cursor = readPage(client, request, budget, rows);
    while (cursor.isPresent()) {
      if (!followed.add(cursor.get())) {
        TruncationWarning.report(client.context(), request, "Mixpanel named the same page twice");
        break;
      }
      if (followed.size() == MAX_PAGES) {
        TruncationWarning.report(
            client.context(), request, "it stops after " + MAX_PAGES + " pages");
        break;
      }
      cursor = readPage(client, request.with("cursor", cursor.get()), budget, rows);
    }
    return layout.tableOfRows(rows.rows());
  }

  /** Adds a page's rows, and returns the next page's cursor. */
  private Optional<String> readPage(
      MixpanelClient client, ApiRequest page, HeapBudget budget, RowBuffer rows) {
    JsonNode json = client.fetchUnchecked(page);
    client.requireNoError(page, json);
    ReplyNode outer = ReplyNode.root(page.purpose(), json, budget);
    // Bookmarks may come in a second envelope.
    ReplyNode inner = json.path("results").has("results") ? outer.get("results") : outer;
    inner.get("results").items().forEach(item -> rows.add(layout.row(item)));
    return cursorIn(inner).or(() -> cursorIn(outer));
  }

  private static Optional<String> cursorIn(ReplyNode envelope) {
    return Optional.of(envelope.get("pagination"))
        .filter(pagination -> !pagination.isAbsent())
        .map(pagination -> pagination.get("next_cursor").textOrNull())
        .filter(cursor -> !cursor.isEmpty());
  }
}
