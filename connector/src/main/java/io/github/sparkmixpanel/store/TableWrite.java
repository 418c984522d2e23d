package io.github.sparkmixpanel.store;

import io.github.sparkmixpanel.option.DuckDbOptions.OnConflict;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a write wants.
 *
 * @param columns the staged columns in order, with the types that a new table gives them
 * @param key the user's own choice, or null
 * @param mayFanOut whether a join or an explode could have made several rows of one event
 * @param isSorted whether the rows were put in an order
 */
public record TableWrite(
    String table,
    Mode mode,
    List<SqlColumn> columns,
    TableKind kind,
    @Nullable List<String> key,
    OnConflict onConflict,
    boolean mayFanOut,
    boolean isSorted) {

  /** What happens if the table exists. */
  public enum Mode {
    CREATE,
    IGNORE,
    APPEND,
    REPLACE
  }

  /** An export has no order, and DuckDB loads a third faster when it need not keep one. */
  boolean keepsOrder() {
    return isSorted || kind != TableKind.EVENTS;
  }

  /** Names the column at this position in the staged files, where any name is safe. */
  public static String stagedName(int position) {
    return "c" + position;
  }
}
