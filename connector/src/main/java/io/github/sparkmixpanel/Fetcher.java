package io.github.sparkmixpanel;

import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.option.declared.SyncOptions;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.Resources;
import io.github.sparkmixpanel.spark.fetch.DriverRows;
import io.github.sparkmixpanel.spark.fetch.PartitionJobs;
import io.github.sparkmixpanel.spark.fetch.PartitionJobs.Outcome;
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
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The Workspace's use of Spark, kept apart so that its other calls need no Spark at all. */
final class Fetcher {
  private final SparkSession spark;
  private final Resource resource;
  private final Fetch fetch;
  private final RawOptions options;
  private final SessionResolver sessions;

  Fetcher(
      SparkSession spark,
      RawOptions options,
      SessionResolver sessions,
      Resource resource,
      Fetch fetch) {
    this.spark = spark;
    this.resource = resource;
    this.fetch = fetch;
    this.options = options;
    this.sessions = sessions;
  }

  static Fetcher of(
      @Nullable SparkSession given, WorkspaceSession session, Resource resource, Fetch fetch) {
    SparkSession spark = orActive(given);
    return new Fetcher(
        spark, session.options(fetch.readOptions()), session.sessions(), resource, fetch);
  }

  static SparkSession orActive(@Nullable SparkSession given) {
    return given == null ? SparkSession.builder().getOrCreate() : given;
  }

  Stream<Row> stream() {
    return DriverRows.of(DivisibleBatch.of(load(), spark), spark);
  }

  FetchResult fetchInto(Supplier<Database> database) {
    long start = System.nanoTime();
    Options writeOptions =
        SessionOptions.of(
                spark,
                RawOptions.overlay(
                    Map.of(DuckDbOptions.TABLE.name(), Spelling.of(resource)),
                    fetch.writeOptions()))
            .checkDuckDb();
    MixpanelTable source = load();
    DivisibleBatch read = DivisibleBatch.of(source, spark);
    try (DuckDbWrite write =
        DuckDbWrite.begin(
                spark, database.get(), writeOptions, fetch.mode(), FrameLineage.of(source))
            .orElseThrow()) {
      List<Outcome<List<Path>>> outcomes = run(read, write);
      LoadResult loaded = commit(outcomes, write, read);
      List<FetchPart> parts = outcomes.stream().map(Fetcher::partOf).toList();
      return new FetchResult(
          writeOptions.get(DuckDbOptions.TABLE),
          loaded.added() + loaded.replaced(),
          loaded.skipped(),
          Duration.ofNanos(System.nanoTime() - start),
          filtersOf(read),
          parts.stream().filter(FetchPart::succeeded).toList(),
          parts.stream().filter(part -> !part.succeeded()).toList());
    }
  }

  private List<Outcome<List<Path>>> run(DivisibleBatch read, DuckDbWrite write) {
    PartitionJobs<List<Path>> runner =
        new PartitionJobs<>(
            spark,
            part -> write.stage(PlannedBatchProvider.frameOf(spark, part)),
            fetch.mode() == TableWrite.Mode.REPLACE);
    List<SinglePartitionBatch> parts =
        resource == Resource.PROFILES ? runner.whileWarmingUp(read) : read.parts();
    AtomicInteger done = new AtomicInteger();
    Consumer<FetchPart> progress =
        part ->
            fetch.progress().accept(new FetchProgress(part, done.incrementAndGet(), parts.size()));
    return runner.run(
        parts,
        read.jobs(spark.sparkContext().isLocal()),
        Duration.ZERO,
        ended -> ended.stream().map(Fetcher::partOf).forEach(progress));
  }

  private LoadResult commit(
      List<Outcome<List<Path>>> outcomes, DuckDbWrite write, MixpanelBatch read) {
    List<Outcome<List<Path>>> good =
        outcomes.stream().filter(outcome -> outcome.staged().isPresent()).toList();
    Optional<MixpanelException> failure =
        outcomes.stream().flatMap(outcome -> outcome.failure().stream()).findFirst();
    if (failure.isPresent() && good.isEmpty() && !(failure.get() instanceof TransferException)) {
      throw failure.get();
    }
    if (failure.isPresent() && (good.isEmpty() || fetch.mode() == TableWrite.Mode.REPLACE)) {
      return LoadResult.NOTHING;
    }
    Provenance provenance =
        new Provenance(
                read.filters(),
                good.stream().flatMap(outcome -> outcome.part().dates().stream()).toList(),
                null)
            .with(resource == Resource.EVENTS ? forLaterSync(read) : Map.of());
    return write.commit(
        good.stream().flatMap(outcome -> outcome.staged().orElseThrow().stream()).toList(),
        provenance);
  }

  /** Returns what else a sync must know to take the table over. */
  private Map<String, String> forLaterSync(MixpanelBatch read) {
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

  private static FetchPart partOf(Outcome<List<Path>> outcome) {
    return FetchPart.of(outcome.part().label(), outcome.part().dates(), outcome.failure());
  }
}
