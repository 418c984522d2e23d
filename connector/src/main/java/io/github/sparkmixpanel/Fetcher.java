package io.github.sparkmixpanel;

import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.client.export.DateRange;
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
import io.github.sparkmixpanel.spark.scan.DivisibleBatch;
import io.github.sparkmixpanel.spark.scan.MixpanelBatch;
import io.github.sparkmixpanel.spark.scan.MixpanelScan;
import io.github.sparkmixpanel.spark.scan.MixpanelTable;
import io.github.sparkmixpanel.spark.scan.SinglePartitionBatch;
import io.github.sparkmixpanel.spark.session.QueryContext;
import io.github.sparkmixpanel.spark.session.SessionOptions;
import io.github.sparkmixpanel.spark.write.duckdb.DuckDbWrite;
import io.github.sparkmixpanel.spark.write.duckdb.FrameLineage;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.Provenance;
import io.github.sparkmixpanel.store.load.LoadResult;
import io.github.sparkmixpanel.store.load.TableWrite;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

  /** Reports each outcome to a user's callback, as one of so many. */
  static Consumer<PartitionJobs.Outcome> reporter(Consumer<FetchProgress> callback, int total) {
    AtomicInteger done = new AtomicInteger();
    return outcome ->
        callback.accept(new FetchProgress(partOf(outcome), done.incrementAndGet(), total));
  }

  Stream<Row> stream() {
    return DriverRows.of(planOf(load()), spark);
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
    DivisibleBatch read = planOf(source);
    try (DuckDbWrite write =
        DuckDbWrite.begin(
                spark, database.get(), writeOptions, fetch.mode(), FrameLineage.of(source))
            .orElseThrow()) {
      List<PartitionJobs.Outcome> outcomes = run(read, write);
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

  private List<PartitionJobs.Outcome> run(DivisibleBatch read, DuckDbWrite write) {
    PartitionJobs runner = new PartitionJobs(spark, write);
    List<SinglePartitionBatch> parts =
        resource == Resource.PROFILES ? runner.whileWarmingUp(read) : read.parts();
    return runner.run(
        parts,
        read.jobs(spark.sparkContext().isLocal()),
        fetch.mode() == TableWrite.Mode.REPLACE,
        reporter(fetch.progress(), parts.size()));
  }

  private LoadResult commit(
      List<PartitionJobs.Outcome> outcomes, DuckDbWrite write, MixpanelBatch read) {
    List<PartitionJobs.Outcome> good =
        outcomes.stream().filter(outcome -> outcome.failure() == null).toList();
    Optional<MixpanelException> failure =
        outcomes.stream().map(PartitionJobs.Outcome::failure).filter(Objects::nonNull).findFirst();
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
        good.stream().flatMap(outcome -> outcome.files().stream()).toList(), provenance);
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

  private DivisibleBatch planOf(MixpanelTable source) {
    return (DivisibleBatch)
        ((MixpanelScan) source.newScanBuilder(QueryContext.startingNow(spark)).build()).batch();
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

  static FetchPart partOf(PartitionJobs.Outcome outcome) {
    Optional<DateRange> dates = outcome.part().dates();
    return new FetchPart(
        outcome.part().label(),
        dates.map(DateRange::first),
        dates.map(DateRange::last),
        Optional.ofNullable(outcome.failure()));
  }
}
