package io.github.sparkmixpanel.examples;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.Workspace;
import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Prints a query for an expression's commonest values, and its answer. */
final class TopValues {
  private static final int BAR_WIDTH = 30;

  private TopValues() {}

  static void print(Workspace workspace, String expression, PrintStream out) {
    String query =
        "SELECT %s, count(*), count(DISTINCT distinct_id) FROM events GROUP BY 1 ORDER BY 2 DESC LIMIT 8"
            .formatted(expression);
    out.printf("%n  %s%n  %-24s %11s %9s%n", query, "", "events", "users");
    long most = 0;
    for (List<@Nullable Object> row : workspace.sql(query).rows()) {
      long events = (Long) requireNonNull(row.get(1));
      most = Math.max(most, events);
      String bar = "#".repeat((int) Math.ceil((double) BAR_WIDTH * events / most));
      out.printf(
          Locale.ROOT, "  %-24.24s %,11d %,9d  %s%n", row.get(0), events, (Long) row.get(2), bar);
    }
  }
}
