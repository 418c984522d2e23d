package io.github.sparkmixpanel.fetch;

import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.fetch.PartitionJobs.Outcome;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.option.declared.SyncOptions;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.Resources;
import io.github.sparkmixpanel.spark.scan.DivisibleBatch;
import io.github.sparkmixpanel.spark.scan.MixpanelBatch;
import io.github.sparkmixpanel.spark.scan.MixpanelTable;
import io.github.sparkmixpanel.spark.scan.PlannedBatchProvider;
import io.github.sparkmixpanel.spark.scan.SinglePartitionBatch;
import io.github.sparkmixpanel.spark.session.SessionOptions;
import io.github.sparkmixpanel.spark.write.duckdb.DuckDbWrite;
import io.github.sparkmixpanel.spark.write.duckdb.FrameLineage;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.Provenance;
import io.github.sparkmixpanel.store.load.LoadResult;
import io.github.sparkmixpanel.store.load.TableWrite;
import io.github.sparkmixpanel.support.Lists;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** One fetch of events or profiles, into DuckDB or to the calling thread. */
public record FetchRun(
    SparkSession spark, Resource resource, RawOptions options, SessionResolver sessions) {
  public Stream<Row> stream() {
    return DriverRows.of(DivisibleBatch.of(load(), spark), spark);
  }

  /** Opens the database only once the options are known to be sound. */
  public FetchOutcome into(
      Supplier<Database> database,
      Map<String, String> ofWrite,
      TableWrite.Mode mode,
      EndedPart.Listener listener) {
    long start = System.nanoTime();
    Options writeOptions =
        SessionOptions.of(
                spark,
                RawOptions.overlay(
                    Map.of(DuckDbOptions.TABLE.name(), Spelling.of(resource)), ofWrite))
            .checkDuckDb();
    MixpanelTable source = load();
    DivisibleBatch read = DivisibleBatch.of(source, spark);
    boolean allOrNothing = mode == TableWrite.Mode.REPLACE;
    try (DuckDbWrite write =
        DuckDbWrite.begin(spark, database.get(), writeOptions, mode, FrameLineage.of(source))
            .orElseThrow()) {
      List<Outcome<List<Path>>> outcomes = stage(read, write, allOrNothing, listener);
      LoadResult loaded = commit(outcomes, read, write, allOrNothing);
      return new FetchOutcome(
          writeOptions.get(DuckDbOptions.TABLE),
          loaded,
          Duration.ofNanos(System.nanoTime() - start),
          filtersOf(read),
          Lists.map(outcomes, FetchRun::partOf));
    }
  }

  private List<Outcome<List<Path>>> stage(
      DivisibleBatch read, DuckDbWrite write, boolean allOrNothing, EndedPart.Listener listener) {
    PartitionJobs<List<Path>> jobs =
        new PartitionJobs<>(
            spark, part -> write.stage(PlannedBatchProvider.frameOf(spark, part)), allOrNothing);
    List<SinglePartitionBatch> parts =
        resource == Resource.PROFILES ? jobs.whileWarmingUp(read) : read.parts();
    AtomicInteger done = new AtomicInteger();
    return jobs.run(
        parts,
        read.jobs(spark.sparkContext().isLocal()),
        Duration.ZERO,
        ended ->
            ended.forEach(
                outcome -> listener.ended(partOf(outcome), done.incrementAndGet(), parts.size())));
  }

  private LoadResult commit(
      List<Outcome<List<Path>>> outcomes,
      MixpanelBatch read,
      DuckDbWrite write,
      boolean allOrNothing) {
    List<Outcome<List<Path>>> good =
        outcomes.stream().filter(outcome -> outcome.staged().isPresent()).toList();
    Optional<MixpanelException> failure =
        outcomes.stream().flatMap(outcome -> outcome.failure().stream()).findFirst();
    if (failure.isPresent() && good.isEmpty() && !(failure.get() instanceof TransferException)) {
      throw failure.get();
    }
    if (failure.isPresent() && (good.isEmpty() || allOrNothing)) {
      return LoadResult.NOTHING;
    }
    Provenance provenance =
        new Provenance(
                read.filters(),
                good.stream().flatMap(outcome -> outcome.part().dates().stream()).toList(),
                null)
            .with(resource == Resource.EVENTS ? projectAndRowOptions(read) : Map.of());
    return write.commit(
        good.stream().flatMap(outcome -> outcome.staged().orElseThrow().stream()).toList(),
        provenance);
  }

  /** A sync needs these, beside the filters, to take the table over. */
  private Map<String, String> projectAndRowOptions(MixpanelBatch read) {
    Map<String, String> facts = options.check(resource).texts(SyncOptions.OF_ROWS);
    facts.keySet().removeAll(read.filters().keySet());
    read.projectId().ifPresent(id -> facts.put(ConnectionOptions.PROJECT_ID.name(), id.toString()));
    return facts;
  }

  private MixpanelTable load() {
    return Resources.load(resource, options, null, sessions, spark);
  }

  private static Map<String, String> filtersOf(MixpanelBatch read) {
    Map<String, String> filters = new LinkedHashMap<>();
    read.dates()
        .ifPresent(
            dates -> {
              filters.put(EventOptions.FROM_DATE.name(), dates.first().toString());
              filters.put(EventOptions.TO_DATE.name(), dates.last().toString());
            });
    filters.putAll(read.filters());
    return Collections.unmodifiableMap(filters);
  }

  private static EndedPart partOf(Outcome<List<Path>> outcome) {
    return new EndedPart(outcome.part().label(), outcome.part().dates(), outcome.failure());
  }
}
