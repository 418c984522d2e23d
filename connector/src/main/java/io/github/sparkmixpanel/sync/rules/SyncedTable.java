package io.github.sparkmixpanel.sync.rules;

import io.github.sparkmixpanel.option.Option;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a sync must know of a table to plan a run. No method changes anything. */
public interface SyncedTable {
  /**
   * What can be told of a table that no sync has written.
   *
   * @param projectId null if the table does not say
   * @param days those that are known to be whole
   */
  record Takeover(
      @Nullable Long projectId,
      RowOptions rowOptions,
      Optional<LocalDate> firstDay,
      Map<LocalDate, SyncedDay> days) {}

  /** Returns the name as the user gave it. */
  String name();

  /** Reads the state anew, since another run may have changed it. */
  Optional<SyncState> remembered();

  /**
   * Returns empty if the table does not exist, and fails if a sync cannot keep it. The given
   * options stand in for those that the table cannot tell.
   */
  Optional<Takeover> takeOver(RowOptions given);

  /** Returns the content of each day that has events. A table that does not exist has none. */
  NavigableMap<LocalDate, DayContent> contents(ZoneId zone);

  /** Returns the names of the events in a table that exists. */
  List<String> eventNames();

  /** Returns a sentence about those of the names that the table has no event of. */
  default Optional<String> unmatchedAmong(List<String> names) {
    List<String> stored = eventNames();
    List<String> unmatched =
        names.stream().filter(name -> !stored.contains(name)).map(Option::quote).toList();
    return unmatched.isEmpty()
        ? Optional.empty()
        : Optional.of("No event matched %s.".formatted(String.join(", ", unmatched)));
  }
}
