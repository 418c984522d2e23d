package io.github.sparkmixpanel.client.listing;

import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.client.table.TableQuery;
import java.util.List;
import java.util.Map;

/** A request for a list, and the columns that its items fill. */
sealed interface Listing extends TableQuery
    permits LimitedListing, LookupListing, PagedListing, Subproperties, WholeListing {
  ApiRequest request();

  ListingColumns<?> layout();

  @Override
  default List<ResultColumn> columns() {
    return layout().columns();
  }

  @Override
  default Map<String, String> parameters() {
    return request().parameters();
  }
}
