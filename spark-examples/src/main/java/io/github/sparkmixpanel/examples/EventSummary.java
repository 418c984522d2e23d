package io.github.sparkmixpanel.examples;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Totals and top values of an export, using only what any Mixpanel project has. */
record EventSummary(
    long events, long users, int partitions, List<Tally> names, List<Tally> countries) {
  private static final int TOP = 8;
  private static final int BAR_WIDTH = 30;

  record Tally(String label, long events, long users) {}

  static EventSummary of(Dataset<Row> export) {
    // Cached, because each action on an uncached frame spends Mixpanel requests again.
    Dataset<Row> events =
        export
            .selectExpr(
                "event_name",
                "distinct_id",
                "get_json_object(properties, '$.mp_country_code') AS country")
            .cache();
    Row totals = events.selectExpr("count(*)", "count(DISTINCT distinct_id)").first();
    EventSummary summary =
        new EventSummary(
            totals.getLong(0),
            totals.getLong(1),
            events.rdd().getNumPartitions(),
            top(events, "event_name"),
            top(events, "country"));
    events.unpersist();
    return summary;
  }

  private static List<Tally> top(Dataset<Row> events, String column) {
    return events
        .where(col(column).isNotNull())
        .groupBy(column)
        .agg(expr("count(*) AS events"), expr("count(DISTINCT distinct_id)"))
        .orderBy(col("events").desc(), col(column))
        .takeAsList(TOP)
        .stream()
        .map(row -> new Tally(row.getString(0), row.getLong(1), row.getLong(2)))
        .toList();
  }

  void print(PrintStream out) {
    out.printf(
        Locale.ROOT,
        "%nSpark read %,d events of %,d users in %d parallel partitions.%n",
        events,
        users,
        partitions);
    printTable(out, "Top events", names);
    printTable(out, "Top countries", countries);
  }

  private static void printTable(PrintStream out, String title, List<Tally> tallies) {
    if (tallies.isEmpty()) {
      return;
    }
    out.printf("%n  %-24s %11s %9s%n", title, "events", "users");
    for (Tally tally : tallies) {
      int bar = (int) Math.ceil((double) BAR_WIDTH * tally.events() / tallies.get(0).events());
      out.printf(
          Locale.ROOT,
          "  %-24.24s %,11d %,9d  %s%n",
          tally.label(),
          tally.events(),
          tally.users(),
          "#".repeat(bar));
    }
  }
}
