package io.github.sparkmixpanel.query;

import org.jspecify.annotations.Nullable;

/** A breakdown by how often users did an event. Start with {@link GroupBy#frequency}. */
public record FrequencyGroup(String event, int size, int min, int max, @Nullable String label)
    implements GroupBy {
  public FrequencyGroup buckets(int newSize, int newMin, int newMax) {
    return new FrequencyGroup(event, newSize, newMin, newMax, label);
  }

  public FrequencyGroup label(String newLabel) {
    return new FrequencyGroup(event, size, min, max, newLabel);
  }
}
