package io.github.sparkmixpanel.spark.read.cohorts;

import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.scan.MixpanelScan;
import io.github.sparkmixpanel.spark.scan.MixpanelTable;
import io.github.sparkmixpanel.spark.session.QueryContext;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.read.SupportsPushDownFilters;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The {@code cohort_members} resource. */
public final class CohortMembersTable extends MixpanelTable {
  static final String COHORT_ID = "cohort_id";
  static final String COHORT_NAME = "cohort_name";

  private static final StructType COLUMNS =
      new StructType()
          .add(COHORT_ID, DataTypes.LongType, false)
          .add(COHORT_NAME, DataTypes.StringType, true)
          .add("distinct_id", DataTypes.StringType, false);

  private final Options options;
  private final Connection connection;

  private CohortMembersTable(Options options, Connection connection) {
    super(nameOf(Resource.COHORT_MEMBERS), connection.access().projectId(), COLUMNS);
    this.options = options;
    this.connection = connection;
  }

  public static MixpanelTable load(
      Options options, @Nullable StructType userSchema, SessionResolver sessions) {
    if (userSchema != null && !userSchema.catalogString().equals(COLUMNS.catalogString())) {
      throw new ConfigException(
          "The columns of cohort_members are fixed, as " + COLUMNS.toDDL() + ": give no schema.");
    }
    return new CohortMembersTable(options, sessions.connection(options));
  }

  @Override
  public ScanBuilder newScanBuilder(QueryContext query) {
    return new Builder();
  }

  @Override
  public List<Object> identity() {
    return List.of(options, connection);
  }

  /** Spark checks every filter again. */
  private final class Builder implements SupportsPushDownFilters {
    private List<Filter> filters = List.of();

    @Override
    public Filter[] pushFilters(Filter[] given) {
      filters = Stream.of(given).filter(CohortChoice::isNarrowedBy).toList();
      return given;
    }

    @Override
    public Filter[] pushedFilters() {
      return filters.toArray(Filter[]::new);
    }

    @Override
    public Scan build() {
      return new MixpanelScan(
          new CohortMembersBatch(connection, new CohortChoice(options, filters), COLUMNS));
    }
  }
}
