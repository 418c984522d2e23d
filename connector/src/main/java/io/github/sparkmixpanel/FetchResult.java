package io.github.sparkmixpanel;

import io.github.sparkmixpanel.fetch.FetchOutcome;
import io.github.sparkmixpanel.support.Lists;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * What a fetch did. Check {@link #isComplete}: a part that fails does not throw.
 *
 * @param rows how many were added or replaced
 * @param skippedRows how many had a key that was already there
 * @param filters what was asked of Mixpanel, by option name
 */
public record FetchResult(
    String table,
    long rows,
    long skippedRows,
    Duration duration,
    Map<String, String> filters,
    List<FetchPart> succeeded,
    List<FetchPart> failed) {

  static FetchResult of(FetchOutcome outcome) {
    List<FetchPart> parts = Lists.map(outcome.parts(), FetchPart::of);
    return new FetchResult(
        outcome.table(),
        outcome.loaded().added() + outcome.loaded().replaced(),
        outcome.loaded().skipped(),
        outcome.duration(),
        outcome.filters(),
        parts.stream().filter(FetchPart::succeeded).toList(),
        parts.stream().filter(part -> !part.succeeded()).toList());
  }

  /** Returns whether every part succeeded. */
  public boolean isComplete() {
    return failed.isEmpty();
  }

  /** Returns this result, or throws the first part's failure. */
  public FetchResult orThrow() {
    if (!isComplete()) {
      throw failed.get(0).failure().orElseThrow();
    }
    return this;
  }
}
