package io.github.sparkmixpanel.sync;

import io.github.sparkmixpanel.option.declared.SyncOptions;
import io.github.sparkmixpanel.sync.rules.RunPlan;
import io.github.sparkmixpanel.sync.rules.SyncState;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a run did.
 *
 * @param state what the table of events remembers now
 * @param profiles how many there are, if their table was made equal to the answer
 * @param failed the requests that failed, and then what was held
 */
public record SyncOutcome(
    RunPlan plan,
    SyncState state,
    RowCounts counts,
    Optional<Long> profiles,
    List<SyncFailure> failed) {
  /** Returns the options for the next run. It allows deletes only once nothing else is wrong. */
  public Map<String, String> cure() {
    Map<String, String> cure = new LinkedHashMap<>();
    failed.forEach(failure -> cure.putAll(failure.cure()));
    String allowDeletes = SyncOptions.ALLOW_DELETES.name();
    if (!failed.stream().allMatch(failure -> failure.cure().containsKey(allowDeletes))) {
      cure.remove(allowDeletes);
    }
    return cure;
  }
}
