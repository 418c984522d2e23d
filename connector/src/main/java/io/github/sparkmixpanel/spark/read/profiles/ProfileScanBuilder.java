package io.github.sparkmixpanel.spark.read.profiles;

import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.client.profiles.ProfileRequest;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import io.github.sparkmixpanel.spark.read.filter.WhereClause;
import io.github.sparkmixpanel.spark.scan.MixpanelScan;
import java.util.List;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownFilters;
import org.apache.spark.sql.connector.read.SupportsPushDownLimit;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;

/** Narrows a read of profiles to what a query needs. Spark checks every filter again. */
final class ProfileScanBuilder
    implements SupportsPushDownFilters, SupportsPushDownLimit, SupportsPushDownRequiredColumns {
  /** Mixpanel states no limit for a form; this is a size that any server takes. */
  private static final int ROOM_FOR_FILTERS = 32_000;

  /** One task reads a LIMIT, which is slow for a large one. */
  private static final int MAX_PUSHED_LIMIT = 10_000;

  private final Connection connection;
  private final int workers;
  private final boolean pushProperties;
  private ProfileSelection selection;
  private ScanColumns columns;
  private List<Filter> filters = List.of();

  ProfileScanBuilder(
      Connection connection,
      ProfileSelection everything,
      ScanColumns columns,
      int workers,
      boolean pushProperties) {
    this.connection = connection;
    this.selection = everything;
    this.columns = columns;
    this.workers = workers;
    this.pushProperties = pushProperties;
  }

  @Override
  public Filter[] pushFilters(Filter[] given) {
    filters = List.of(given);
    selection = selection.narrowedToIds(filters);
    return given;
  }

  @Override
  public Filter[] pushedFilters() {
    return new Filter[0];
  }

  @Override
  public boolean pushLimit(int rows) {
    boolean accepted = rows > 0 && rows <= MAX_PUSHED_LIMIT;
    if (accepted) {
      selection = selection.limitedTo(rows);
    }
    return accepted;
  }

  @Override
  public void pruneColumns(StructType required) {
    columns = columns.prune(required);
  }

  @Override
  public Scan build() {
    ProfileRequest request = selection.request().withOutputProperties(outputProperties());
    // The option limit comes before the query's filters, so they must not change what it picks.
    if (pushProperties && selection.limit() == null) {
      request =
          request.withWhere(
              WhereClause.extend(request.where(), filters, columns, ROOM_FOR_FILTERS));
    }
    return new MixpanelScan(
        new ProfileBatch(
            connection, selection.with(request), selection.takesIds(), columns, workers));
  }

  private List<String> outputProperties() {
    List<String> allowed = selection.request().outputProperties();
    if (columns.hasCore(ScanColumns.PROPERTIES)) {
      return allowed;
    }
    List<String> needed =
        ProfileColumns.neededBy(columns).stream()
            .filter(name -> allowed.isEmpty() || allowed.contains(name))
            .toList();
    if (!needed.isEmpty()) {
      return needed;
    }
    // An empty list would mean all of them.
    return List.of(allowed.isEmpty() ? ProfileColumns.LAST_SEEN_PROPERTY : allowed.get(0));
  }
}
