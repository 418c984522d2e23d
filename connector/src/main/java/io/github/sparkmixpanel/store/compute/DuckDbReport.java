package io.github.sparkmixpanel.store.compute;

import io.github.sparkmixpanel.client.table.ResultTable;
import io.github.sparkmixpanel.query.compute.Cell;
import io.github.sparkmixpanel.query.compute.Results;
import io.github.sparkmixpanel.query.compute.Tally;
import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
import io.github.sparkmixpanel.query.compute.source.ReadPlan;
import io.github.sparkmixpanel.query.compute.source.SortedEvents;
import io.github.sparkmixpanel.query.compute.source.UnseenNames;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.parse.QuerySetting;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.StreamedQuery;
import io.github.sparkmixpanel.store.sql.Sql;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Json;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A report whose sources are tables of one DuckDB file. DuckDB sorts, and the rules run in this
 * thread.
 */
public final class DuckDbReport {
  private final Database database;
  private final CompiledReport report;
  private final ReadPlan plan;

  /** Fails if the tables lack what the report needs. */
  public DuckDbReport(Database database, CompiledReport report) {
    this.database = database;
    this.report = report;
    this.plan =
        ReadPlan.of(
            report,
            table(EngineGrammar.SOURCE).schema(),
            option -> table(option).schema(),
            Optional.empty());
  }

  /** Holds the report's rows in memory, but never the events. */
  public ResultTable compute(Consumer<String> warn) {
    SortedRowsSql sql = new SortedRowsSql(plan, this::table);
    boolean hasNoDevices =
        plan.users() == ReadPlan.Users.LINKED_DEVICES
            && database.list(sql.ofAnyDevice(), row -> true).isEmpty();
    Database.Reader<StoredRow> reader = StoredRow.reader(plan);
    try (StreamedQuery rows =
        database.stream(sql.sorted(hasNoDevices ? ReadPlan.Users.AS_SENT : plan.users()))) {
      SortedEvents<StoredRow> events =
          new SortedEvents<>(report, plan.timeScale(), () -> rows.next(reader));
      events.readAll();
      events.unseen().warnings(this::names).forEach(warn);
      return new ResultTable(
          report.columns(),
          IntStream.range(0, report.periods())
              .boxed()
              .flatMap(period -> rowsOf(period, events.results().get(period)))
              .toList());
    }
  }

  private Stream<List<@Nullable Object>> rowsOf(int period, Results results) {
    if (report.isDetail()) {
      return results.takeRows().stream().map(row -> report.inPeriod(period, row));
    }
    Map<List<String>, Map<Cell, Tally>> segments = results.takeCells();
    if (report.hasOneSegment()) {
      segments.putIfAbsent(List.of(), Map.of());
    }
    report
        .asFlow()
        .ifPresent(
            flow ->
                segments.replaceAll(
                    (any, paths) -> flow.keeping(flow.commonest(flow.eventCounts(paths)), paths)));
    return segments.entrySet().stream()
        .map(segment -> Map.entry(Json.array(segment.getKey()).toString(), segment))
        .sorted(Map.Entry.comparingByKey())
        .map(Map.Entry::getValue)
        .flatMap(segment -> report.rows(period, segment.getKey(), segment.getValue()));
  }

  /**
   * Returns names that a mistyped one may have meant. Properties come from a sample of the rows.
   */
  private Collection<String> names(UnseenNames.Kind kind) {
    StoredTable table =
        table(
            kind == UnseenNames.Kind.PROFILE_PROPERTY
                ? EngineGrammar.PROFILES_SOURCE
                : EngineGrammar.SOURCE);
    if (kind == UnseenNames.Kind.EVENT) {
      return texts(
          "SELECT DISTINCT %s AS text FROM %s AS source"
              .formatted(StoredValues.id(table.schema().require("event_name")), table.sql()));
    }
    List<String> inProperties =
        table
            .schema()
            .column("properties")
            .map(
                all ->
                    texts(
                        "SELECT DISTINCT unnest(json_keys(TRY_CAST(%s AS JSON))) AS text FROM (FROM %s USING SAMPLE 5000 ROWS)"
                            .formatted(Sql.name(all.name()), table.sql())))
            .orElse(List.of());
    return Lists.plus(table.schema().propertyNames(), inProperties);
  }

  private List<String> texts(String query) {
    return database.list(
        "FROM (%s) WHERE text IS NOT NULL LIMIT 10000".formatted(query), row -> row.getString(1));
  }

  private StoredTable table(QuerySetting<String> option) {
    return StoredTable.named(report.settings().get(option), option.option().name(), database);
  }
}
