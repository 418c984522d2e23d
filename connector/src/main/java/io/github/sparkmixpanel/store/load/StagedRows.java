package io.github.sparkmixpanel.store.load;

import io.github.sparkmixpanel.store.sql.Sql;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The Parquet files of a write, as the relation {@code staged} in SQL. */
record StagedRows(TableWrite.Rows rows, List<Path> files) {
  /** Tells a row from all others, and sorts in the order of the write. */
  static final String PLACE = "staged.file_index, staged.file_row_number";

  static String column(int position) {
    return "staged." + TableWrite.stagedName(position);
  }

  String from() {
    return Sql.parquet(files) + " AS staged";
  }

  Optional<String> column(String name) {
    return SqlColumn.find(rows.columns(), name).map(found -> column(rows.columns().indexOf(found)));
  }

  /** Returns the column of original event ids that is staged but not stored, if there is one. */
  Optional<String> hiddenOriginalId() {
    return rows.hasOriginalIds() ? Optional.of(column(rows.columns().size())) : Optional.empty();
  }

  boolean isEmpty() {
    return files.isEmpty();
  }
}
