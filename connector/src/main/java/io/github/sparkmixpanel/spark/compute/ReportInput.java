package io.github.sparkmixpanel.spark.compute;

import static org.apache.spark.sql.functions.col;

import io.github.sparkmixpanel.query.compute.Needs;
import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/** Selects what a report needs of its sources, in the columns of {@link PackedEvent}. */
record ReportInput(CompiledReport report, ReportSources sources) {
  /** Of two copies of an event, the later to arrive counts. */
  static final String PROCESSED_AT = "mp_processing_time_ms";

  private static final String INSERT_ID = "$insert_id";

  /** Returns the events that are needed, cut down to what is needed of them. It runs nothing. */
  Dataset<Row> events() {
    SourceTable source = sources.events();
    Set<String> properties = new TreeSet<>(report.needs().eventProperties().keySet());
    // Copies that differ in nothing that the report reads need not be told apart.
    if (!properties.isEmpty()) {
      properties.add(PROCESSED_AT);
    }
    List<Column> columns =
        List.of(
            source.text("distinct_id").as("sent_id"),
            functions.unix_millis(col("event_time")).as("time"),
            (report.ignoresCopies() ? SourceTable.nullText() : insertId()).as("insert_id"),
            source.text("event_name").as("name"),
            source.typedAsJson(properties).as("typed"),
            source.pickedAsJson(properties).as("picked"));
    Column[] all = Lists.plus(columns, userIds().columns()).toArray(Column[]::new);
    return report.needs().windows().stream()
        .map(window -> source.frame().where(isIn(window)).select(all))
        .reduce(Dataset::union)
        .orElseThrow();
  }

  /** This may run Spark jobs. */
  Dataset<Row> rows() {
    Dataset<Row> events =
        userIds()
            .assign(events())
            .withColumn("phase", phases())
            .select(PackedEvent.COLUMNS.stream().map(functions::col).toArray(Column[]::new));
    return sources.profiles().map(profiles -> events.union(rowsOf(profiles))).orElse(events);
  }

  private UserIds userIds() {
    return new UserIds(sources, report.settings());
  }

  /** Without an insert id of any kind, {@code event_id} tells copies apart. */
  private Column insertId() {
    SourceTable source = sources.events();
    if (source.field("insert_id").isPresent()) {
      return source.text("insert_id");
    }
    if (source.has(INSERT_ID)) {
      return source.textOf(INSERT_ID);
    }
    return source.field("event_id").isPresent() ? source.text("event_id") : SourceTable.nullText();
  }

  /** An event that a cohort or a frequency counts comes twice, so that no history need be held. */
  private Column phases() {
    Column own = functions.lit(PackedEvent.REPORT);
    if (!report.needs().hasBehaviours()) {
      return own;
    }
    Column both = functions.array(functions.lit(PackedEvent.BEHAVIOUR), own);
    return functions.explode(
        functions
            .when(isAmong("name", report.needs().behaviourNames()), both)
            .otherwise(functions.array(own)));
  }

  private Dataset<Row> rowsOf(SourceTable profiles) {
    Set<String> properties = report.needs().profileProperties().keySet();
    Column none = SourceTable.nullText();
    return profiles
        .frame()
        .where(profiles.text("distinct_id").notEqual(""))
        .select(
            profiles.text("distinct_id"),
            none,
            none,
            none,
            profiles.typedAsJson(properties),
            profiles.pickedAsJson(properties),
            functions.lit(PackedEvent.PROFILE),
            functions.lit(0L));
  }

  private static Column isIn(Needs.Window window) {
    return functions
        .expr(
            "event_time >= timestamp_millis(%s) AND event_time < timestamp_millis(%s)"
                .formatted(window.start(), window.end()))
        .and(isAmong("event_name", window.names()));
  }

  private static Column isAmong(String column, Set<String> namesOrAll) {
    return namesOrAll.isEmpty() ? col(column).isNotNull() : col(column).isin(namesOrAll.toArray());
  }
}
