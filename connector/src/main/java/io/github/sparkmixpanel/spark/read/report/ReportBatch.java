package io.github.sparkmixpanel.spark.read.report;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.client.table.ResultTable;
import io.github.sparkmixpanel.client.table.TableRequest;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.compute.rules.Completeness;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.scan.MixpanelBatch;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.support.Lists;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A planned read of a table that the driver fetches when Spark first needs its rows.
 *
 * @param schema the first columns of the table, or all of them
 * @param recent shared by all scans of one {@code load()}, which are therefore equal
 * @param settings those of a report whose rows end in {@code is_complete}
 */
record ReportBatch(
    Resource resource,
    TableRequest table,
    StructType schema,
    RecentResult recent,
    Optional<QuerySettings> settings,
    SparkContext context)
    implements MixpanelBatch {
  /** Rows travel inside their task, which Spark wants to be under 1 MB. */
  private static final int ROWS_PER_PARTITION = 5000;

  /** Few reports are larger, and the driver holds even those whole, so a broadcast is safe. */
  private static final long USUAL_BYTES = 1 << 20;

  @Override
  public String describe() {
    return "Mixpanel %s of %s%s"
        .formatted(Spelling.of(resource), table.summary(), describeFilters());
  }

  @Override
  public Map<String, String> filters() {
    return table.parameters();
  }

  /** A script can return anything, so nothing is known of it. */
  @Override
  public OptionalLong estimatedBytes() {
    return resource == Resource.JQL ? OptionalLong.empty() : OptionalLong.of(USUAL_BYTES);
  }

  @Override
  public InputPartition[] planInputPartitions() {
    RecentResult.Result result = recent.get(this::fetch);
    List<List<@Nullable Object>> rows = result.table().rows();
    // Even an empty table has a partition, to report the usage.
    return IntStream.iterate(0, i -> i == 0 || i < rows.size(), i -> i + ROWS_PER_PARTITION)
        .mapToObj(
            i ->
                new RowsPartition(
                    List.copyOf(rows.subList(i, Math.min(rows.size(), i + ROWS_PER_PARTITION))),
                    i == 0 ? result.usage() : new UsageCounters()))
        .toArray(InputPartition[]::new);
  }

  private RecentResult.Result fetch() {
    RequestContext driver = RequestContexts.onDriver();

    Future<?> watch = driver.cancelWhen(context::isStopped);
    try {
      return new RecentResult.Result(
          withCompleteness(Instant.now(), table.fetch(driver)), driver.usage());
    } finally {
      watch.cancel(false);
    }
  }

  /** A period counts as ended only if it had when Mixpanel was asked. */
  private ResultTable withCompleteness(Instant asked, ResultTable reply) {
    return settings
        .map(report -> new Completeness(report, reply.columns(), asked))
        .map(
            completeness ->
                new ResultTable(
                    Completeness.addedTo(reply.columns()),
                    Lists.map(reply.rows(), completeness::addedToRow)))
        .orElse(reply);
  }
}
