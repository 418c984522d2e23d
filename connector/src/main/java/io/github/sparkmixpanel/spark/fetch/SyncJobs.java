package io.github.sparkmixpanel.spark.fetch;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.spark.fetch.PartitionJobs.Outcome;
import io.github.sparkmixpanel.spark.read.events.EventTable;
import io.github.sparkmixpanel.spark.scan.SinglePartitionBatch;
import io.github.sparkmixpanel.spark.session.Callers;
import io.github.sparkmixpanel.spark.write.duckdb.DuckDbWrite;
import io.github.sparkmixpanel.spark.write.duckdb.FrameLineage;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.EventDays;
import io.github.sparkmixpanel.store.Provenance;
import io.github.sparkmixpanel.store.SyncLog;
import io.github.sparkmixpanel.store.SyncState.SyncedDay;
import io.github.sparkmixpanel.store.Tables;
import io.github.sparkmixpanel.store.load.LoadResult;
import io.github.sparkmixpanel.store.load.ReplacedPart;
import io.github.sparkmixpanel.store.load.TableWrite;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import io.github.sparkmixpanel.store.sync.SyncPlanner;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.io.Folders;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apache.spark.sql.SparkSession;

/** Carries out a sync's plan. Each chunk replaces its days in a transaction of its own. */
public final class SyncJobs {
  private final SparkSession spark;
  private final Database database;
  private final SyncPlanner.Plan plan;
  private final Instant start;
  private final EventDays days;
  private final SyncLog log;
  private final IdentityHashMap<SinglePartitionBatch, Outcome> ended = new IdentityHashMap<>();
  private long rows;
  private long replacedRows;

  /** The start is the moment of the plan, before any request. */
  public SyncJobs(SparkSession spark, Database database, SyncPlanner.Plan plan, Instant start) {
    this.spark = spark;
    this.database = database;
    this.plan = plan;
    this.start = start;
    this.days = new EventDays(database, plan.table(), plan.state().zone());
    this.log = new SyncLog(database, plan.table());
  }

  /** Returns the outcomes in the order of the days, and reports each once it is stored. */
  public List<Outcome> run(EventTable source, Options options, Consumer<Outcome> progress) {
    if (!plan.isNew()) {
      requireColumnsOf(source);
    }
    int workers =
        options.find(EventOptions.MAX_WORKERS).orElse(EventOptions.MAX_CONCURRENT_EXPORTS);
    List<SinglePartitionBatch> chunks =
        source.parts(plan.chunks(), Math.min(workers, plan.chunks().size()), spark);
    TableWrite.Mode mode = plan.isNew() ? TableWrite.Mode.REPLACE : TableWrite.Mode.APPEND;
    try (DuckDbWrite write =
        DuckDbWrite.begin(spark, database, options, mode, FrameLineage.of(source)).orElseThrow()) {
      database.transaction(
          () -> {
            if (plan.isNew()) {
              write.shapeTable();
            }
            log.save(plan.state());
            return plan;
          });
      PartitionJobs jobs = new PartitionJobs(spark, write);
      try {
        jobs.run(chunks, workers, false, outcome -> progress.accept(end(outcome, write)));
      } catch (CancelledException interrupted) {
        keep(jobs.staged(), write);
        throw new CancelledException(
            "The sync was interrupted. The days that it finished are kept, and the next sync goes on.");
      }
      return Lists.map(chunks, chunk -> requireNonNull(ended.get(chunk)));
    }
  }

  /** Returns how many rows were stored. */
  public long rows() {
    return rows;
  }

  /** Returns how many rows their days had before. */
  public long replacedRows() {
    return replacedRows;
  }

  /**
   * A download that has arrived cost a scarce request, so it is stored in spite of an interrupt.
   */
  private void keep(List<Outcome> staged, DuckDbWrite write) {
    Thread.interrupted();
    try {
      staged.stream()
          .filter(outcome -> !ended.containsKey(outcome.part()))
          .forEach(outcome -> end(outcome, write));
    } finally {
      Thread.currentThread().interrupt();
    }
  }

  private Outcome end(Outcome staged, DuckDbWrite write) {
    Outcome outcome = staged;
    try {
      if (staged.failure() == null) {
        store(staged.part().dates().orElseThrow(), staged.files(), write);
      }
    } catch (DataException refused) {
      outcome = new Outcome(staged.part(), List.of(), refused);
    }
    staged.files().forEach(Folders::deleteQuietly);
    ended.put(staged.part(), outcome);
    return outcome;
  }

  private void store(DateRange dates, List<Path> files, DuckDbWrite write) {
    Set<LocalDate> emptied = new TreeSet<>(days.counts(dates).keySet());
    LoadResult loaded =
        database.transaction(
            () -> {
              LoadResult result =
                  write.replace(
                      new ReplacedPart.Days(dates, days.zone()),
                      files,
                      new Provenance(plan.state().rowOptions(), List.of(dates), null));
              Map<LocalDate, Long> counts = days.counts(dates);
              log.record(
                  dates.stream()
                      .collect(
                          toMap(
                              day -> day,
                              day -> new SyncedDay(start, counts.getOrDefault(day, 0L)))));
              emptied.removeAll(counts.keySet());
              return result;
            });
    rows += loaded.added();
    replacedRows += loaded.deleted();
    if (!emptied.isEmpty()) {
      Callers.onDriver()
          .warn(
              "Mixpanel no longer has any of the events that the table '%s' held on %s, so they are deleted."
                  .formatted(plan.table(), emptied));
    }
  }

  /** A column that the sync does not fill would lose its values on every day that is replaced. */
  private void requireColumnsOf(EventTable source) {
    List<String> filled = List.of(source.schema().fieldNames());
    List<String> stored = Lists.map(new Tables(database).columns(plan.table()), SqlColumn::name);
    if (!Set.copyOf(filled).equals(Set.copyOf(stored))) {
      throw new ConfigException(
          ("The table '%s' has the columns %s, but the sync fills %s. Set the option 'columns' as the"
                  + " table's fetch did, drop the columns that were added, or sync another table.")
              .formatted(plan.table(), stored, filled));
    }
  }
}
