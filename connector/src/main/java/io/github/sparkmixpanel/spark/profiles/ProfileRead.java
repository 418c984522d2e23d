package io.github.sparkmixpanel.spark.profiles;

import io.github.sparkmixpanel.api.Caller;
import io.github.sparkmixpanel.api.Connection;
import io.github.sparkmixpanel.api.MixpanelClient;
import io.github.sparkmixpanel.api.Usage;
import io.github.sparkmixpanel.engage.ProfileRequest;
import io.github.sparkmixpanel.engage.ProfileSession;
import io.github.sparkmixpanel.option.ProfileOptions;
import io.github.sparkmixpanel.spark.column.Columns;
import io.github.sparkmixpanel.spark.scan.Callers;
import io.github.sparkmixpanel.spark.scan.DivisibleRead;
import io.github.sparkmixpanel.spark.scan.Lanes;
import io.github.sparkmixpanel.spark.scan.PlannedRead;
import io.github.sparkmixpanel.spark.scan.ReadUnit;
import io.github.sparkmixpanel.spark.scan.RowPartition;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A planned read of profiles.
 *
 * @param takesIds whether a join may choose the ids, which only the user's options can rule out
 */
record ProfileRead(
    Connection connection,
    ProfileSelection selection,
    boolean takesIds,
    Columns columns,
    int workers,
    OpenedOnce partitions)
    implements DivisibleRead {

  ProfileRead(
      Connection connection,
      ProfileSelection selection,
      boolean takesIds,
      Columns columns,
      int workers) {
    this(connection, selection, takesIds, columns, workers, new OpenedOnce());
  }

  @Override
  public StructType schema() {
    return columns.schema();
  }

  @Override
  public String describe() {
    int requests = selection.isImpossible() ? 0 : selection.request().batches().size();
    return "Mixpanel profiles of %s, requests: %s (further pages are free)%s"
        .formatted(connection.project(), requests, describeFilters());
  }

  @Override
  public Map<String, String> filters() {
    Map<String, String> filters = selection.request().filters();
    if (selection.limit() != null) {
      filters.put(ProfileOptions.LIMIT.name(), selection.limit().toString());
    }
    return filters;
  }

  @Override
  public List<ReadUnit> units() {
    List<RowPartition> pages = plan(Integer.MAX_VALUE);
    return IntStream.range(0, pages.size())
        .mapToObj(
            i ->
                new ReadUnit(
                    "page " + i,
                    Optional.empty(),
                    schema(),
                    pages.get(i),
                    Lanes.NONE,
                    i == pages.size() - 1))
        .toList();
  }

  /** One process keeps to five requests by itself, so more jobs can stand ready for a free slot. */
  @Override
  public int jobs(boolean inOneProcess) {
    boolean isCapped = workers == ProfileOptions.MAX_CONCURRENT_QUERIES && inOneProcess;
    return isCapped ? 2 * workers : workers;
  }

  @Override
  public Optional<String> joinColumn() {
    return Optional.of(ProfileColumns.DISTINCT_ID)
        .filter(name -> takesIds && columns.hasCore(name));
  }

  @Override
  public PlannedRead narrowedAtRuntime(List<Filter> filters) {
    // A where that is present here came from Spark, which checks it again, so it may go with ids.
    ProfileRequest request = selection.request();
    ProfileSelection narrowed = selection.with(request.withWhere(null)).narrowedToIds(filters);
    narrowed = narrowed.with(narrowed.request().withWhere(request.where()));
    return narrowed.equals(selection)
        ? this
        : new ProfileRead(connection, narrowed, false, columns, workers);
  }

  @Override
  public InputPartition[] planInputPartitions() {
    return partitions.get(() -> plan(workers)).toArray(InputPartition[]::new);
  }

  private List<RowPartition> plan(int mostPartitions) {
    if (selection.isImpossible()) {
      return List.of();
    }
    if (selection.isSequential()) {
      return List.of(
          new SessionsPartition(
              connection, selection.request().batches(), selection.limit(), columns));
    }
    Caller driver = Callers.onDriver();
    ProfileSession session =
        ProfileSession.open(new MixpanelClient(connection, driver), selection.request());
    return session.runs(mostPartitions).stream()
        .<RowPartition>map(
            run ->
                new PagesPartition(
                    connection, run, columns, run.start() == 0 ? driver.usage() : new Usage()))
        .toList();
  }

  /** Spark may plan a scan's partitions several times; its session must open once. */
  static final class OpenedOnce {
    private @Nullable List<RowPartition> partitions;

    synchronized List<RowPartition> get(Supplier<List<RowPartition>> plan) {
      if (partitions == null) {
        partitions = plan.get();
      }
      return partitions;
    }

    /** What is remembered has no part in whether two reads are the same. */
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof OpenedOnce;
    }

    @Override
    public int hashCode() {
      return 0;
    }
  }
}
