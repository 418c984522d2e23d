package io.github.sparkmixpanel;

import io.github.sparkmixpanel.support.Internal;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.sync.RowCounts;
import io.github.sparkmixpanel.sync.SyncOutcome;
import io.github.sparkmixpanel.sync.rules.DayStatus;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a sync did. Check {@link #isComplete}: neither a request that fails nor a held day throws.
 *
 * @param rows how many events Mixpanel gave, without copies
 * @param replacedRows how many the table had on their days before
 * @param profiles how many there are, if their table was made equal to Mixpanel's answer
 * @param failed the requests that failed, and the days or the profiles that were held
 * @param changed how many events have other values now, as after an identity merge
 * @param heldDays all days on which the table keeps rows that Mixpanel's last answer lacked
 * @param archivedDays all days that Mixpanel no longer gives
 * @param oldestCheck when the day was read that has waited longest for its turn
 * @param cure the options that the next run needs
 */
public record SyncResult(
    SyncPlan plan,
    long rows,
    long replacedRows,
    Optional<Long> profiles,
    Duration duration,
    List<FetchPart> failed,
    long added,
    long changed,
    long removed,
    List<LocalDate> heldDays,
    List<LocalDate> archivedDays,
    Optional<Instant> oldestCheck,
    @Internal Map<String, String> cure) {
  /** Makes a result in which no event was added, changed or removed. */
  public SyncResult(
      SyncPlan plan,
      long rows,
      long replacedRows,
      Optional<Long> profiles,
      Duration duration,
      List<FetchPart> failed) {
    this(
        plan,
        rows,
        replacedRows,
        profiles,
        duration,
        failed,
        0,
        0,
        0,
        List.of(),
        List.of(),
        Optional.empty(),
        Map.of());
  }

  static SyncResult of(String table, SyncOutcome outcome, Duration duration) {
    RowCounts counts = outcome.counts();
    return new SyncResult(
        SyncPlan.of(table, outcome.plan()),
        counts.answered(),
        counts.stored(),
        outcome.profiles(),
        duration,
        Lists.map(outcome.failed(), failure -> FetchPart.of(failure.part())),
        counts.added(),
        counts.changed(),
        counts.removed(),
        outcome.state().heldDays(),
        outcome.state().daysThatAre(DayStatus.ARCHIVED),
        outcome.state().oldestCheck(),
        outcome.cure());
  }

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
