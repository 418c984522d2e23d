package io.github.sparkmixpanel.spark.read.profiles;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.profiles.ProfileRequest;
import io.github.sparkmixpanel.client.profiles.ProfileSession;
import io.github.sparkmixpanel.option.declared.ProfileOptions;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import io.github.sparkmixpanel.spark.scan.DivisibleBatch;
import io.github.sparkmixpanel.spark.scan.MixpanelBatch;
import io.github.sparkmixpanel.spark.scan.MixpanelInputPartition;
import io.github.sparkmixpanel.spark.scan.PacingSlots;
import io.github.sparkmixpanel.spark.scan.SinglePartitionBatch;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.support.Lazy;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A planned read of profiles. */
final class ProfileBatch implements DivisibleBatch {
  private record Identity(
      Connection connection,
      ProfileSelection selection,
      boolean takesIds,
      ScanColumns columns,
      int workers) {}

  private final Connection connection;
  private final ProfileSelection selection;
  private final boolean takesIds;
  private final ScanColumns columns;
  private final int workers;

  /** Spark may ask for the partitions several times, and opening a session costs a request. */
  private final Lazy<List<MixpanelInputPartition>> partitions;

  /**
   * A join may choose the ids only if {@code takesIds}, which is false if the user's options filter
   * the profiles.
   */
  ProfileBatch(
      Connection connection,
      ProfileSelection selection,
      boolean takesIds,
      ScanColumns columns,
      int workers) {
    this.connection = connection;
    this.selection = selection;
    this.takesIds = takesIds;
    this.columns = columns;
    this.workers = workers;
    this.partitions = new Lazy<>(() -> plan(workers));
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
  public List<SinglePartitionBatch> parts() {
    List<MixpanelInputPartition> pages = plan(Integer.MAX_VALUE);
    return IntStream.range(0, pages.size())
        .mapToObj(
            i ->
                new SinglePartitionBatch(
                    "page " + i,
                    Optional.empty(),
                    schema(),
                    pages.get(i),
                    PacingSlots.NONE,
                    i == pages.size() - 1))
        .toList();
  }

  /**
   * A single process limits itself to five requests at once, so extra jobs can wait to start as
   * soon as one ends.
   */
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
  public MixpanelBatch narrowedAtRuntime(List<Filter> filters) {
    // Any where expression here came from Spark, which checks it again, so it is safe to send with
    // ids.
    ProfileRequest request = selection.request();
    ProfileSelection narrowed = selection.with(request.withWhere(null)).narrowedToIds(filters);
    narrowed = narrowed.with(narrowed.request().withWhere(request.where()));
    return narrowed.equals(selection)
        ? this
        : new ProfileBatch(connection, narrowed, false, columns, workers);
  }

  @Override
  public InputPartition[] planInputPartitions() {
    return partitions.get().toArray(InputPartition[]::new);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ProfileBatch batch && identity().equals(batch.identity());
  }

  @Override
  public int hashCode() {
    return identity().hashCode();
  }

  private Identity identity() {
    return new Identity(connection, selection, takesIds, columns, workers);
  }

  private List<MixpanelInputPartition> plan(int mostPartitions) {
    if (selection.isImpossible()) {
      return List.of();
    }
    if (selection.isSequential()) {
      return List.of(
          new SessionsPartition(
              connection, selection.request().batches(), selection.limit(), columns));
    }
    RequestContext driver = RequestContexts.onDriver();
    ProfileSession session =
        ProfileSession.open(new MixpanelClient(connection, driver), selection.request());
    OptionalLong total = session.provenTotal();
    if (columns.all().isEmpty() && total.isPresent()) {
      return List.of(new CountPartition(total.getAsLong(), driver.usage()));
    }
    return session.runs(mostPartitions).stream()
        .<MixpanelInputPartition>map(
            run ->
                new PagesPartition(
                    connection,
                    run,
                    columns,
                    run.start() == 0 ? driver.usage() : new UsageCounters()))
        .toList();
  }
}
