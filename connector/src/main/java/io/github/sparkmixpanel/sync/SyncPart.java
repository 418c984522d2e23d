package io.github.sparkmixpanel.sync;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.fetch.EndedPart;
import io.github.sparkmixpanel.option.Option;
import java.util.Map;
import java.util.Optional;

/**
 * How a request for some days ended, or the read of profiles.
 *
 * @param cure the options with which the next run gets past the failure, if a plain one would not
 */
public record SyncPart(
    String label,
    Optional<DateRange> days,
    Optional<MixpanelException> failure,
    Map<String, String> cure) {
  static SyncPart succeeded(String label, Optional<DateRange> days) {
    return new SyncPart(label, days, Optional.empty(), Map.of());
  }

  static SyncPart failed(String label, Optional<DateRange> days, MixpanelException failure) {
    return new SyncPart(label, days, Optional.of(failure), Map.of());
  }

  public EndedPart withoutCure() {
    return new EndedPart(label, days, failure);
  }

  SyncPart curedBy(Option<?> option, Object value) {
    return new SyncPart(label, days, failure, Map.of(option.name(), value.toString()));
  }
}
