package io.github.sparkmixpanel.listing;

import io.github.sparkmixpanel.api.ApiRequest;
import io.github.sparkmixpanel.report.ResultColumn;
import io.github.sparkmixpanel.report.TableQuery;
import java.util.List;
import java.util.Map;

/** A request for a list, and the layout of its items. */
sealed interface Listing extends TableQuery
    permits LimitedListing, PagedListing, Subproperties, WholeListing {
  ApiRequest request();

  Layout<?> layout();

  @Override
  default List<ResultColumn> columns() {
    return layout().columns();
  }

  @Override
  default Map<String, String> parameters() {
    return request().parameters();
  }
}
