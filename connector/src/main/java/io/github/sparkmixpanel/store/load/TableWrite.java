package io.github.sparkmixpanel.store.load;

import io.github.sparkmixpanel.option.declared.DuckDbOptions.OnConflict;
import io.github.sparkmixpanel.store.TableKind;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a write wants.
 *
 * @param table its name as the user typed it
 * @param part the rows that an overwrite replaces, or null for all
 * @param key the user's own choice, or null
 * @param onConflict the user's own choice, or null
 */
public record TableWrite(
    String table,
    Mode mode,
    @Nullable ReplacedPart part,
    Rows rows,
    @Nullable List<String> key,
    @Nullable OnConflict onConflict,
    boolean mergesSchema) {

  /** What happens if the table exists. */
  public enum Mode {
    CREATE,
    IGNORE,
    APPEND,
    REPLACE
  }

  /**
   * What is known about the rows before they are staged.
   *
   * @param columns the staged columns in order, with the types that a new table gives them
   * @param supplied the columns that hold what Mixpanel sent for the row's own event or profile
   * @param hasOriginalIds whether one more column is staged, only to recognise merged events by
   * @param isSorted whether the rows were put in an order
   */
  public record Rows(
      List<SqlColumn> columns,
      TableKind kind,
      Set<String> supplied,
      boolean hasOriginalIds,
      boolean isSorted) {

    /** An export has no order, and DuckDB loads a third faster when it need not keep one. */
    boolean keepOrder() {
      return isSorted || kind != TableKind.EVENTS;
    }
  }

  /** Names the column at this position in the staged files, where any name is safe. */
  public static String stagedName(int position) {
    return "c" + position;
  }

  boolean replacesConflicts() {
    return onConflict == OnConflict.REPLACE;
  }
}
