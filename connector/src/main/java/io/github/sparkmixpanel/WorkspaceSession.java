package io.github.sparkmixpanel;

import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.account.resolve.AccountDirectory;
import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.client.caller.Caller;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.report.InlineReport;
import io.github.sparkmixpanel.client.report.Report;
import io.github.sparkmixpanel.client.report.ReportResult;
import io.github.sparkmixpanel.client.report.ReportSaver;
import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.client.table.ResultTable;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.resource.ProjectSwitch;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.query.resource.TableQueries;
import io.github.sparkmixpanel.spark.session.Callers;
import io.github.sparkmixpanel.spark.session.SessionOptions;
import io.github.sparkmixpanel.support.Warnings;
import java.time.Clock;
import java.time.Instant;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The Workspace's session, and its calls to Mixpanel that need no Spark job. Immutable. */
final class WorkspaceSession {
  private static final boolean HAS_SPARK =
      WorkspaceSession.class.getResource("/org/apache/spark/sql/SparkSession.class") != null;
  private static final Option<Resource> LISTING =
      Option.of("listing", OptionTypes.choice(Resource.LISTINGS), "What to list.");

  private final @Nullable SparkSession spark;
  private final SessionResolver sessions;
  private final Map<String, String> connection;

  WorkspaceSession(
      @Nullable SparkSession spark, SessionResolver sessions, Map<String, String> connection) {
    this.spark = spark;
    this.sessions = sessions;
    this.connection = Map.copyOf(connection);
  }

  /** Switches the account, project or workspace, and fails at once if no valid session results. */
  WorkspaceSession use(Selection selection) {
    boolean newAccount = selection.account().isPresent() || selection.target().isPresent();
    WorkspaceSession next =
        new WorkspaceSession(
            spark, newAccount ? sessions.reloaded() : sessions, switched(selection.toOptions()));
    next.sessions.connection(next.connectionOptions());
    return next;
  }

  SessionResolver sessions() {
    return sessions;
  }

  /** Merges options: a call's win over the Workspace's, and those over the Spark session's. */
  RawOptions options(Map<String, String> ofCall) {
    return layered(switched(ofCall));
  }

  Options connectionOptions() {
    return layered(connection).connection();
  }

  AccountDirectory directory() {
    return sessions.directory(connectionOptions());
  }

  /** The Spark session's settings may choose the engine too. */
  boolean isComputed(Query<?> query) {
    RawOptions raw = options(query.toOptions());
    return TableQueries.isComputed(raw.resource(), raw.check(raw.resource()), Instant.now());
  }

  QueryResult query(Query<?> query) {
    ReportResult result = Report.of(inline(query)).run(client());
    return new QueryResult(
        rowsOf(result.table()),
        result.computedAt(),
        result.dateRange().map(DateRange::first),
        result.dateRange().map(DateRange::last),
        result.headers(),
        result.meta());
  }

  SqlResult list(String name, Map<String, String> ofCall) {
    Resource listing = LISTING.parse(name, "The listing");
    // Pass the resource as load(name) does, so that an option that names another one is noticed.
    RawOptions raw = options(RawOptions.overlay(ofCall, Map.of("path", Spelling.of(listing))));
    return rowsOf(
        TableQueries.plan(raw.resource(), raw.check(listing), Clock.systemUTC())
            .bind(sessions)
            .fetch(caller()));
  }

  SavedReport save(
      Query<?> query, String name, @Nullable String description, @Nullable Long dashboardId) {
    InlineReport report = inline(query);
    ReportSaver.Saved saved = ReportSaver.save(client(), report, name, description, dashboardId);
    return new SavedReport(saved.bookmarkId(), saved.dashboardId());
  }

  /**
   * Returns the Workspace's options, switched to the account, project or workspace in the given
   * ones.
   */
  private Map<String, String> switched(Map<String, String> given) {
    return new ProjectSwitch(sessions, this::layered).apply(connection, given);
  }

  private RawOptions layered(Map<String, String> options) {
    return HAS_SPARK ? SessionOptions.ifRunning(spark, options) : new RawOptions(options, Map.of());
  }

  private InlineReport inline(Query<?> query) {
    RawOptions raw = options(query.toOptions());
    Resource resource = raw.resource();
    return TableQueries.inline(resource, raw.check(resource), Clock.systemUTC());
  }

  private MixpanelClient client() {
    return new MixpanelClient(sessions.connection(connectionOptions()), caller());
  }

  static Caller caller() {
    return HAS_SPARK ? Callers.onDriver() : new Caller(Warnings::log);
  }

  private static SqlResult rowsOf(ResultTable table) {
    return new SqlResult(table.columns().stream().map(ResultColumn::name).toList(), table.rows());
  }
}
