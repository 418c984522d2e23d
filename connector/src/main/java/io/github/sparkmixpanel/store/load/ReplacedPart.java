package io.github.sparkmixpanel.store.load;

import java.util.List;

/** The rows that an overwrite replaces, when it leaves the rest of the table alone. */
public sealed interface ReplacedPart {
  /** The rows for which a DuckDB predicate is true. */
  record Where(String predicate) implements ReplacedPart {}

  /** The rows that have the same values in these columns as a written row. */
  record Partitions(List<String> columns) implements ReplacedPart {}
}
