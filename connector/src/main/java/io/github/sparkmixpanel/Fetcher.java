package io.github.sparkmixpanel;

import io.github.sparkmixpanel.account.SessionResolver;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.export.DateRange;
import io.github.sparkmixpanel.option.DuckDbOptions;
import io.github.sparkmixpanel.option.EventOptions;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.resource.RawOptions;
import io.github.sparkmixpanel.resource.Resource;
import io.github.sparkmixpanel.spark.Resources;
import io.github.sparkmixpanel.spark.duckdb.DuckDbWrite;
import io.github.sparkmixpanel.spark.duckdb.Lineage;
import io.github.sparkmixpanel.spark.fetch.DriverRows;
import io.github.sparkmixpanel.spark.fetch.UnitRunner;
import io.github.sparkmixpanel.spark.scan.DivisibleRead;
import io.github.sparkmixpanel.spark.scan.MixpanelScan;
import io.github.sparkmixpanel.spark.scan.PlannedRead;
import io.github.sparkmixpanel.spark.scan.QueryContext;
import io.github.sparkmixpanel.spark.scan.ReadUnit;
import io.github.sparkmixpanel.spark.scan.ReadableTable;
import io.github.sparkmixpanel.spark.scan.SessionOptions;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.LoadResult;
import io.github.sparkmixpanel.store.Provenance;
import io.github.sparkmixpanel.store.TableWrite;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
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

  Fetcher(@Nullable SparkSession given, Remote remote, Resource resource, Fetch fetch) {
    this.spark = given == null ? SparkSession.builder().getOrCreate() : given;
    this.resource = resource;
    this.fetch = fetch;

    this.options = remote.options(fetch.readOptions());
    this.sessions = remote.sessions();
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
    ReadableTable source = load();
    DivisibleRead read = planOf(source);
    try (DuckDbWrite write =
        DuckDbWrite.begin(spark, database.get(), writeOptions, fetch.mode(), Lineage.of(source))
            .orElseThrow()) {
      List<UnitRunner.Outcome> outcomes = run(read, write);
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

  private List<UnitRunner.Outcome> run(DivisibleRead read, DuckDbWrite write) {
    UnitRunner runner = new UnitRunner(spark, write);
    List<ReadUnit> units =
        resource == Resource.PROFILES ? runner.whileWarmingUp(read) : read.units();
    AtomicInteger done = new AtomicInteger();
    return runner.run(
        units,
        read.jobs(spark.sparkContext().isLocal()),
        fetch.mode() == TableWrite.Mode.REPLACE,
        outcome ->
            fetch
                .progress()
                .accept(new FetchProgress(partOf(outcome), done.incrementAndGet(), units.size())));
  }

  private LoadResult commit(
      List<UnitRunner.Outcome> outcomes, DuckDbWrite write, PlannedRead read) {
    List<UnitRunner.Outcome> good =
        outcomes.stream().filter(outcome -> outcome.failure() == null).toList();
    Optional<MixpanelException> failure =
        outcomes.stream().map(UnitRunner.Outcome::failure).filter(Objects::nonNull).findFirst();
    if (failure.isPresent() && good.isEmpty() && !(failure.get() instanceof TransferException)) {
      throw failure.get();
    }
    if (failure.isPresent() && (good.isEmpty() || fetch.mode() == TableWrite.Mode.REPLACE)) {
      return LoadResult.NOTHING;
    }
    return write.commit(
        good.stream().flatMap(outcome -> outcome.files().stream()).toList(),
        new Provenance(
            read.filters(),
            good.stream().flatMap(outcome -> outcome.unit().dates().stream()).toList(),
            null));
  }

  private ReadableTable load() {
    return Resources.load(resource, options, null, sessions, spark);
  }

  private DivisibleRead planOf(ReadableTable source) {
    return (DivisibleRead)
        ((MixpanelScan) source.newScanBuilder(QueryContext.startingNow(spark)).build()).read();
  }

  private static Map<String, String> filtersOf(PlannedRead read) {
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

  private static FetchPart partOf(UnitRunner.Outcome outcome) {
    Optional<DateRange> dates = outcome.unit().dates();
    return new FetchPart(
        outcome.unit().label(),
        dates.map(DateRange::first),
        dates.map(DateRange::last),
        Optional.ofNullable(outcome.failure()));
  }
}
