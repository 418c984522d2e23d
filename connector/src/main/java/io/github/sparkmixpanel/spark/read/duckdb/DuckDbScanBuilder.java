package io.github.sparkmixpanel.spark.read.duckdb;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.spark.compat.JoinSettings;
import io.github.sparkmixpanel.spark.scan.MixpanelScan;
import io.github.sparkmixpanel.support.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.connector.expressions.NullOrdering;
import org.apache.spark.sql.connector.expressions.SortDirection;
import org.apache.spark.sql.connector.expressions.SortOrder;
import org.apache.spark.sql.connector.expressions.aggregate.Aggregation;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownAggregates;
import org.apache.spark.sql.connector.read.SupportsPushDownFilters;
import org.apache.spark.sql.connector.read.SupportsPushDownLimit;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.connector.read.SupportsPushDownTopN;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;

/**
 * Hands DuckDB the parts of a query for which it gives Spark's own result. Spark offers them in the
 * order of SQL's clauses, and stops at the first that is left to it.
 */
final class DuckDbScanBuilder
    implements SupportsPushDownFilters,
        SupportsPushDownAggregates,
        SupportsPushDownTopN,
        SupportsPushDownLimit,
        SupportsPushDownRequiredColumns {
  private static final long ONE_ROW_BYTES = 1024;

  private final SparkContext context;
  private final DuckDbSource source;
  private final SqlAggregates aggregates;
  private final List<Filter> filters = new ArrayList<>();
  private final List<String> clauses = new ArrayList<>();
  private final List<String> pushed = new ArrayList<>();
  private List<SqlValue> values;
  private SqlFilter condition = SqlFilter.ALL;
  private boolean hasRefusedAggregation;
  private boolean isOneRow;
  private boolean isLimited;

  DuckDbScanBuilder(SparkContext context, DuckDbSource source) {
    this.context = context;
    this.source = source;
    this.aggregates = new SqlAggregates(source);
    this.values = source.values();
  }

  @Override
  public Filter[] pushFilters(Filter[] offered) {
    List<Filter> left = new ArrayList<>();
    for (Filter filter : offered) {
      Optional<SqlFilter> exact =
          SqlFilter.of(filter, source).filter(any -> source.takesParameters());
      (exact.isPresent() ? filters : left).add(filter);
      condition = exact.map(more -> condition.join("AND", more)).orElse(condition);
    }
    if (!filters.isEmpty()) {
      pushed.add("where: " + filters);
    }
    return mayNarrowAJoin(offered) ? offered : left.toArray(Filter[]::new);
  }

  @Override
  public Filter[] pushedFilters() {
    return filters.toArray(Filter[]::new);
  }

  /**
   * Only an aggregation without groups is left wholly to DuckDB. Spark turns a correlated subquery
   * into groups, and needs its own step to give a key without rows its value, such as a count's 0.
   * It does not tell a source whether a query is such a subquery.
   */
  @Override
  public boolean supportCompletePushDown(Aggregation aggregation) {
    // After a refusal Spark offers each average as a sum and a count, which round otherwise.
    hasRefusedAggregation |=
        aggregation.groupByExpressions().length > 0
            || aggregation.aggregateExpressions().length == 0
            || all(aggregation.aggregateExpressions(), aggregates::function).isEmpty();
    return !hasRefusedAggregation;
  }

  @Override
  public boolean pushAggregation(Aggregation aggregation) {
    if (aggregation.groupByExpressions().length > 0) {
      return pushGroups(aggregation);
    }
    isOneRow = supportCompletePushDown(aggregation);
    if (isOneRow) {
      values = all(aggregation.aggregateExpressions(), aggregates::function).orElseThrow();
      pushed.add("aggregates: " + names(values));
    }
    return isOneRow;
  }

  @Override
  public boolean pushTopN(SortOrder[] orders, int limit) {
    Optional<List<SqlValue>> keys = all(orders, this::sortKey);
    if (isLimited || keys.isEmpty()) {
      return false;
    }
    clauses.add("ORDER BY " + keys.get().stream().map(SqlValue::sql).collect(joining(", ")));
    pushed.add("order by: " + names(keys.get()));
    return pushLimit(limit);
  }

  /** Spark offers a limit twice if an offset follows it. */
  @Override
  public boolean pushLimit(int limit) {
    if (isLimited) {
      return false;
    }
    isLimited = true;
    clauses.add("LIMIT " + limit);
    pushed.add("limit: " + limit);
    return true;
  }

  /** Spark keeps its own limit, by which it knows that the rows are few. */
  @Override
  public boolean isPartiallyPushed() {
    return true;
  }

  @Override
  public void pruneColumns(StructType required) {
    List<String> names = List.of(required.fieldNames());
    values = values.stream().filter(value -> names.contains(value.name())).toList();
  }

  @Override
  public Scan build() {
    return new MixpanelScan(
        new DuckDbBatch(
            context,
            new DuckDbQuery(source, values, condition, String.join(" ", clauses)),
            List.copyOf(pushed),
            isOneRow ? OptionalLong.of(ONE_ROW_BYTES) : source.bytesOf(names(values))));
  }

  /**
   * Spark narrows a download by a join's keys only if it broadcasts the other side and sees a
   * filter on it. So it keeps the filters of a table that small, which it aggregates quickly
   * itself.
   */
  private boolean mayNarrowAJoin(Filter[] offered) {
    List<String> columns =
        Stream.of(offered).flatMap(filter -> Stream.of(filter.references())).distinct().toList();
    return source.bytesOf(columns).stream().anyMatch(JoinSettings::wouldBroadcast);
  }

  /** DuckDB makes a row for each group, and Spark aggregates those rows once more. */
  private boolean pushGroups(Aggregation aggregation) {
    Optional<List<SqlValue>> keys = all(aggregation.groupByExpressions(), aggregates::key);
    Optional<List<SqlValue>> results =
        all(aggregation.aggregateExpressions(), aggregates::repeatable);
    if (keys.isEmpty() || results.isEmpty()) {
      return false;
    }
    values = Lists.plus(keys.get(), results.get());
    clauses.add("GROUP BY " + keys.get().stream().map(SqlValue::sql).collect(joining(", ")));
    pushed.add("aggregates: " + names(results.get()));
    pushed.add("group by: " + names(keys.get()));
    return true;
  }

  private Optional<SqlValue> sortKey(SortOrder order) {
    String direction =
        (order.direction() == SortDirection.ASCENDING ? " ASC" : " DESC")
            + (order.nullOrdering() == NullOrdering.NULLS_FIRST ? " NULLS FIRST" : " NULLS LAST");
    return source
        .column(order.expression())
        .filter(SqlValue::isScalar)
        .map(key -> new SqlValue(key.name() + direction, key.sql() + direction, key.stored()));
  }

  /** Translates every part, or none. */
  private static <T> Optional<List<SqlValue>> all(
      T[] parts, Function<T, Optional<SqlValue>> translate) {
    return Optional.of(Stream.of(parts).map(translate).flatMap(Optional::stream).toList())
        .filter(translated -> translated.size() == parts.length);
  }

  private static List<String> names(List<SqlValue> values) {
    return values.stream().map(SqlValue::name).toList();
  }
}
