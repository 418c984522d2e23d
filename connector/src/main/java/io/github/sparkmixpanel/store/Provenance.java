package io.github.sparkmixpanel.store;

import io.github.sparkmixpanel.client.export.DateRange;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where the rows of a write came from.
 *
 * @param batch the streaming batch that they are, if any
 */
public record Provenance(
    Map<String, String> filters, List<DateRange> ranges, @Nullable StreamBatch batch) {

  /** One micro-batch of one streaming query. */
  public record StreamBatch(String streamId, long batchId) {}
}
