package io.github.sparkmixpanel.sync;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.fetch.EndedPart;
import io.github.sparkmixpanel.option.Option;
import java.util.Map;
import java.util.Optional;

/**
 * A request that failed, or days or profiles that were held.
 *
 * @param cure the options with which the next run gets past the failure, if a plain one would not
 */
public record SyncFailure(EndedPart part, Map<String, String> cure) {
  static SyncFailure of(String label, Optional<DateRange> days, MixpanelException cause) {
    return new SyncFailure(new EndedPart(label, days, Optional.of(cause)), Map.of());
  }

  SyncFailure curedBy(Option<?> option, Object value) {
    return new SyncFailure(part, Map.of(option.name(), value.toString()));
  }
}
