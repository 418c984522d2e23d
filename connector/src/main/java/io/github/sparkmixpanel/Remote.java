package io.github.sparkmixpanel;

import static io.github.sparkmixpanel.option.ConnectionOptions.ACCOUNT;
import static io.github.sparkmixpanel.option.ConnectionOptions.API_SECRET;
import static io.github.sparkmixpanel.option.ConnectionOptions.OAUTH_TOKEN;
import static io.github.sparkmixpanel.option.ConnectionOptions.PROJECT_ID;
import static io.github.sparkmixpanel.option.ConnectionOptions.REGION;
import static io.github.sparkmixpanel.option.ConnectionOptions.SECRET;
import static io.github.sparkmixpanel.option.ConnectionOptions.TARGET;
import static io.github.sparkmixpanel.option.ConnectionOptions.USERNAME;
import static io.github.sparkmixpanel.option.ConnectionOptions.WORKSPACE_ID;

import io.github.sparkmixpanel.account.Directory;
import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.account.SessionResolver;
import io.github.sparkmixpanel.api.Caller;
import io.github.sparkmixpanel.api.Lane;
import io.github.sparkmixpanel.api.MixpanelClient;
import io.github.sparkmixpanel.export.DateRange;
import io.github.sparkmixpanel.io.Warnings;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.report.InlineReport;
import io.github.sparkmixpanel.report.Report;
import io.github.sparkmixpanel.report.ReportResult;
import io.github.sparkmixpanel.report.ReportSaver;
import io.github.sparkmixpanel.report.ResultColumn;
import io.github.sparkmixpanel.report.ResultTable;
import io.github.sparkmixpanel.resource.RawOptions;
import io.github.sparkmixpanel.resource.Resource;
import io.github.sparkmixpanel.resource.TableQueries;
import io.github.sparkmixpanel.spark.scan.Callers;
import io.github.sparkmixpanel.spark.scan.SparkSettings;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The Workspace's session, and its calls to Mixpanel that need no Spark job. Immutable. */
final class Remote {
  private static final boolean HAS_SPARK =
      Remote.class.getResource("/org/apache/spark/sql/SparkSession.class") != null;

  private final @Nullable SparkSession spark;
  private final SessionResolver sessions;
  private final Map<String, String> connection;

  Remote(@Nullable SparkSession spark, SessionResolver sessions, Map<String, String> connection) {
    this.spark = spark;
    this.sessions = sessions;
    this.connection = Map.copyOf(connection);
  }

  /** Switches axes, and fails at once if the result is no session. */
  Remote use(Selection selection) {
    boolean newAccount = selection.account().isPresent() || selection.target().isPresent();
    Remote next =
        new Remote(
            spark, newAccount ? sessions.reloaded() : sessions, switched(selection.toOptions()));
    next.sessions.connection(next.connectionOptions());
    return next;
  }

  SessionResolver sessions() {
    return sessions;
  }

  /** Lays a call's options over the Workspace's, and those over the Spark session's. */
  RawOptions options(Map<String, String> ofCall) {
    return layered(switched(ofCall));
  }

  Options connectionOptions() {
    return layered(connection).connection();
  }

  Directory directory() {
    return sessions.directory(connectionOptions());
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

  SavedReport save(
      Query<?> query, String name, @Nullable String description, @Nullable Long dashboardId) {
    InlineReport report = inline(query);
    ReportSaver.Saved saved = ReportSaver.save(client(), report, name, description, dashboardId);
    return new SavedReport(saved.bookmarkId(), saved.dashboardId());
  }

  /** Returns the Workspace's options after {@code use} of what the given ones name. */
  private Map<String, String> switched(Map<String, String> given) {
    Options named = new RawOptions(given, Map.of()).connection();
    Map<String, String> kept = connection;
    if (named.has(ACCOUNT) || named.has(TARGET)) {
      kept =
          without(
              kept,
              ACCOUNT,
              TARGET,
              USERNAME,
              SECRET,
              OAUTH_TOKEN,
              API_SECRET,
              REGION,
              PROJECT_ID,
              WORKSPACE_ID);
    } else if (named.has(PROJECT_ID) || named.has(WORKSPACE_ID)) {
      kept = withTargetExpanded();
      if (named.has(PROJECT_ID)
          && !named.find(PROJECT_ID).equals(sessions.project(connectionOptions()))) {
        kept = without(kept, WORKSPACE_ID);
      }
    }
    return RawOptions.overlay(kept, given);
  }

  private Map<String, String> withTargetExpanded() {
    return new RawOptions(connection, Map.of())
        .connection()
        .find(TARGET)
        .map(name -> sessions.expand(Selection.ofTarget(name)).toOptions())
        .map(axes -> RawOptions.overlay(without(connection, TARGET), axes))
        .orElse(connection);
  }

  private static Map<String, String> without(Map<String, String> options, Option<?>... unwanted) {
    Map<String, String> rest = new HashMap<>(options);
    rest.keySet().removeIf(key -> Stream.of(unwanted).anyMatch(option -> option.answersTo(key)));
    return rest;
  }

  private RawOptions layered(Map<String, String> options) {
    return HAS_SPARK
        ? SparkSettings.optionsIfRunning(spark, options)
        : new RawOptions(options, Map.of());
  }

  private InlineReport inline(Query<?> query) {
    RawOptions raw = options(query.toOptions());
    Resource resource = raw.resource();
    return TableQueries.inline(resource, raw.check(resource), Clock.systemUTC());
  }

  private MixpanelClient client() {
    Caller caller = HAS_SPARK ? Callers.onDriver() : new Caller(Warnings::log, Lane.ONLY);
    return new MixpanelClient(sessions.connection(connectionOptions()), caller);
  }

  private static SqlResult rowsOf(ResultTable table) {
    return new SqlResult(table.columns().stream().map(ResultColumn::name).toList(), table.rows());
  }
}
