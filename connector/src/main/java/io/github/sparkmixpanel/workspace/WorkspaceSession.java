package io.github.sparkmixpanel.workspace;

import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.account.resolve.AccountDirectory;
import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.report.InlineReport;
import io.github.sparkmixpanel.client.report.Report;
import io.github.sparkmixpanel.client.report.ReportResult;
import io.github.sparkmixpanel.client.report.ReportSaver;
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
import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.spark.session.SessionOptions;
import io.github.sparkmixpanel.support.Warnings;
import java.time.Clock;
import java.time.Instant;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * A Workspace's account, project and Spark session, and its requests that need no Spark job.
 * Immutable.
 */
public final class WorkspaceSession {
  private static final boolean HAS_SPARK =
      WorkspaceSession.class.getResource("/org/apache/spark/sql/SparkSession.class") != null;
  private static final Option<Resource> LISTING =
      Option.of("listing", OptionTypes.choice(Resource.LISTINGS), "What to list.");

  private final @Nullable SparkSession spark;
  private final SessionResolver sessions;
  private final Map<String, String> connection;

  public WorkspaceSession(
      @Nullable SparkSession spark, SessionResolver sessions, Map<String, String> connection) {
    this.spark = spark;
    this.sessions = sessions;
    this.connection = Map.copyOf(connection);
  }

  /** Switches the account, project or workspace, and fails at once if no valid session results. */
  public WorkspaceSession use(Selection selection) {
    boolean newAccount = selection.account().isPresent() || selection.target().isPresent();
    WorkspaceSession next =
        new WorkspaceSession(
            spark, newAccount ? sessions.reloaded() : sessions, switched(selection.toOptions()));
    next.sessions.connection(next.connectionOptions());
    return next;
  }

  public SessionResolver sessions() {
    return sessions;
  }

  /** Returns the Workspace's Spark session, or else the active one. It starts one if need be. */
  public SparkSession spark() {
    return spark == null ? SparkSession.builder().getOrCreate() : spark;
  }

  /** Merges options: a call's win over the Workspace's, and those over the Spark session's. */
  public RawOptions options(Map<String, String> ofCall) {
    return layered(switched(ofCall));
  }

  public Options connectionOptions() {
    return layered(connection).connection();
  }

  public AccountDirectory directory() {
    return sessions.directory(connectionOptions());
  }

  /** The Spark session's settings may choose the engine too. */
  public boolean isComputed(Query<?> query) {
    RawOptions raw = options(query.toOptions());
    return TableQueries.isComputed(raw.resource(), raw.check(raw.resource()), Instant.now());
  }

  public ReportResult query(Query<?> query) {
    return Report.of(inline(query)).run(client());
  }

  public ResultTable list(String name, Map<String, String> ofCall) {
    Resource listing = LISTING.parse(name, "The listing");
    // Pass the resource as load(name) does, so that an option that names another one is noticed.
    RawOptions raw = options(RawOptions.overlay(ofCall, Map.of("path", Spelling.of(listing))));
    return TableQueries.plan(raw.resource(), raw.check(listing), Clock.systemUTC())
        .bind(sessions)
        .fetch(context());
  }

  public ReportSaver.Saved save(
      Query<?> query, String name, @Nullable String description, @Nullable Long dashboardId) {
    InlineReport report = inline(query);
    return ReportSaver.save(client(), report, name, description, dashboardId);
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
    return new MixpanelClient(sessions.connection(connectionOptions()), context());
  }

  public static RequestContext context() {
    return HAS_SPARK ? RequestContexts.onDriver() : new RequestContext(Warnings::log);
  }
}
