package io.github.sparkmixpanel.sync.rules;

import io.github.sparkmixpanel.client.export.RawTime;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.support.json.JsonSlice;
import java.time.ZoneId;
import java.util.List;

/**
 * An event's time in a table, beside the JSON of its property {@code time}. Together they tell in
 * which zone the table was filled.
 */
public record StoredTime(long millis, String property) {
  /** Days that are cut in another zone than the stored times would lose and repeat events. */
  public static void requireZone(List<StoredTime> samples, ZoneId zone, String table) {
    if (!samples.stream().allMatch(sample -> sample.isIn(zone))) {
      throw new ConfigException(
          "The table '%s' was filled in another time zone than %s. Set project_timezone to the zone that filled it, which is UTC if none was given."
              .formatted(table, zone));
    }
  }

  private boolean isIn(ZoneId zone) {
    return RawTime.parse(JsonSlice.of(property))
        .map(time -> time.instantMillis(zone) == millis)
        .orElse(true);
  }
}
