package io.github.sparkmixpanel.query.compute;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How one kind of report counts, in one period. */
public interface ReportRules {
  UserRules forUser(UserState user, Results results);

  /** Makes a segment's rows of its cells, which hold all users by now. */
  Stream<List<@Nullable Object>> rows(List<String> segment, Map<Cell, Tally> cells);

  /**
   * Returns whether it counts the same if events are repeated, or those of one instant are swapped.
   */
  default boolean ignoresCopies() {
    return false;
  }
}
