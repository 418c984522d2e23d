package io.github.sparkmixpanel.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.it.job.SourceChecks;
import io.github.sparkmixpanel.sandbox.Event;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** An event in the form in which Spark's rows and the sandbox's truth are compared. */
record EventRow(String name, long millis, String distinctId, String insertId, String properties) {
  private static final Comparator<EventRow> ORDER =
      Comparator.comparingLong(EventRow::millis)
          .thenComparing(EventRow::name)
          .thenComparing(EventRow::properties);

  static List<EventRow> collect(Dataset<Row> events) {
    return SourceChecks.comparable(events).collectAsList().stream()
        .map(
            row ->
                new EventRow(
                    row.getString(0),
                    row.getLong(1),
                    row.getString(2),
                    row.getString(3),
                    row.getString(4)))
        .toList();
  }

  /** Returns the table {@code events} of a DuckDB file. */
  static List<EventRow> stored(String file) {
    return collect(
        LocalSpark.session().read().format("duckdb").option("table", "events").load(file));
  }

  /** Asserts the same rows the same number of times, and reports only the first that differs. */
  static void assertSameEvents(List<EventRow> rows, Stream<Event> truth) {
    assertSameRows(rows, truth.map(EventRow::of));
  }

  /** The same, but a row may show an earlier state of the merges than the truth does. */
  static void assertSameEventsButForMerges(List<EventRow> rows, Stream<Event> truth) {
    assertSameRows(
        rows.stream().map(EventRow::beforeMerges).toList(),
        truth.map(EventRow::of).map(EventRow::beforeMerges));
  }

  private EventRow beforeMerges() {
    ObjectNode json = (ObjectNode) JsonMapper.shared().readTree(properties);
    if (!json.has(Event.ORIGINAL_ID)) {
      return this;
    }
    String original = json.remove(Event.ORIGINAL_ID).stringValue();
    assertThat(json.get("distinct_id").stringValue()).isEqualTo(distinctId);
    return new EventRow(
        name, millis, original, insertId, json.put("distinct_id", original).toString());
  }

  private static void assertSameRows(List<EventRow> rows, Stream<EventRow> truth) {
    List<EventRow> expected = truth.sorted(ORDER).toList();
    List<EventRow> actual = rows.stream().sorted(ORDER).toList();
    assertThat(actual.size()).as("number of rows").isEqualTo(expected.size()).isPositive();
    for (int i = 0; i < expected.size(); i++) {
      assertThat(actual.get(i)).isEqualTo(expected.get(i));
    }
  }

  private static EventRow of(Event event) {
    return new EventRow(
        event.name(),
        event.time().toEpochMilli(),
        event.distinctId(),
        event.insertId(),
        event.exported(true).get("properties").toString());
  }
}
