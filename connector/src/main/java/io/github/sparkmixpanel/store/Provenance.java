package io.github.sparkmixpanel.store;

import io.github.sparkmixpanel.client.export.DateRange;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where the rows of a write came from.
 *
 * @param filters the options that chose and shaped the rows, by name
 * @param batch the streaming batch that they are, if any
 */
public record Provenance(
    Map<String, String> filters, List<DateRange> ranges, @Nullable StreamBatch batch) {

  /** Among the filters, it says that the write may have left a day with only some of its events. */
  public static final String PARTIAL = "partial";

  /** Among the filters, it says that the write deleted rows, which may have been of any day. */
  public static final String DELETED = "deleted";

  /** One micro-batch of one streaming query. */
  public record StreamBatch(String streamId, long batchId) {}

  public Provenance with(Map<String, String> moreFilters) {
    Map<String, String> all = new LinkedHashMap<>(filters);
    all.putAll(moreFilters);
    return new Provenance(all, ranges, batch);
  }

  public Provenance asPartial() {
    return with(Map.of(PARTIAL, "true"));
  }

  public Provenance afterDeleting(long rows) {
    return rows == 0 ? this : with(Map.of(DELETED, Long.toString(rows)));
  }
}
