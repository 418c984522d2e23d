package io.github.sparkmixpanel;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * What a sync did. Check {@link #isComplete}: a chunk that fails does not throw.
 *
 * @param rows how many events were stored
 * @param replacedRows how many the table had on their days before
 * @param profiles how many profiles were stored, if that table was replaced
 * @param failed the chunks that the next sync reads again, and any pages of profiles
 */
public record SyncResult(
    SyncPlan plan,
    long rows,
    long replacedRows,
    Optional<Long> profiles,
    Duration duration,
    List<FetchPart> failed) {
  public boolean isComplete() {
    return failed.isEmpty();
  }

  /** Returns this result, or throws the first part's failure. */
  public SyncResult orThrow() {
    if (!isComplete()) {
      throw failed.get(0).failure().orElseThrow();
    }
    return this;
  }
}
