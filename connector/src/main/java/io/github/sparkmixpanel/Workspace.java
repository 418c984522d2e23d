package io.github.sparkmixpanel;

import io.github.sparkmixpanel.account.Me;
import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.account.Session;
import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.client.report.ReportSaver;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.ProjectNotFoundException;
import io.github.sparkmixpanel.error.StorageException;
import io.github.sparkmixpanel.fetch.FetchRun;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.store.Cursor;
import io.github.sparkmixpanel.store.DatabasePaths;
import io.github.sparkmixpanel.store.JavaValues;
import io.github.sparkmixpanel.store.Tables;
import io.github.sparkmixpanel.sync.SyncOutcome;
import io.github.sparkmixpanel.sync.SyncTarget;
import io.github.sparkmixpanel.workspace.CollectedReport;
import io.github.sparkmixpanel.workspace.WorkspaceDatabase;
import io.github.sparkmixpanel.workspace.WorkspaceSession;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Fetches a Mixpanel project into DuckDB through Spark, and queries it there. Not thread-safe.
 *
 * <pre>{@code
 * try (Workspace workspace = Workspace.open()) {
 *   workspace.sync(Sync.all().from("30 days ago")).orThrow();
 *   workspace.sql("SELECT event_name, count(*) FROM events GROUP BY ALL");
 * }
 * }</pre>
 *
 * <p>The database opens at its first use and stays locked until {@link #close}.
 */
public final class Workspace implements AutoCloseable {

  private final Environment environment;
  private final WorkspaceDatabase storage;
  private WorkspaceSession mixpanel;
  private @Nullable Long defaultWorkspace;

  private Workspace(Builder builder) {
    environment = builder.environment;
    new RawOptions(builder.connection, Map.of()).checkConnection();
    mixpanel =
        new WorkspaceSession(
            builder.spark, new SessionResolver(environment, builder.arguments), builder.connection);
    String path = builder.path;
    boolean readOnly = builder.readOnly;
    Path given = path == null ? null : DatabasePaths.parse(path, !readOnly);
    storage =
        new WorkspaceDatabase(
            builder.kind,
            () -> given == null ? defaultFile() : given,
            readOnly,
            builder.lockTimeout);
  }

  /** Opens the project's default file, {@code ~/.mp/data/PROJECT_ID.db}. */
  public static Workspace open() {
    return builder().open();
  }

  public static Builder builder() {
    return new Builder();
  }

  /** Returns the account, project and workspace in use. Sends no request. */
  public Session session() {
    return mixpanel.sessions().session(mixpanel.connectionOptions());
  }

  /**
   * Switches this Workspace to another account, project or workspace, and its default database to
   * that project's. A new account starts from its own default project, and no workspace. A failure
   * changes nothing.
   */
  public Workspace use(Selection selection) {
    mixpanel = mixpanel.use(selection);
    defaultWorkspace = null;
    storage.follow();
    return this;
  }

  /** Saves the session in config.toml as the active one. */
  public Workspace persist() {
    mixpanel.sessions().persist(mixpanel.connectionOptions());
    return this;
  }

  /** Returns the user and what they can reach. A saved account's answer is kept for a day. */
  public Me me() {
    return me(false);
  }

  public Me me(boolean refresh) {
    return mixpanel.directory().me(refresh);
  }

  public List<Me.Project> projects() {
    return me().projects();
  }

  /** Lists the workspaces, or data views, of the current project. */
  public List<Me.DataView> workspaces() {
    return workspaces(false);
  }

  public List<Me.DataView> workspaces(boolean refresh) {
    return mixpanel
        .directory()
        .workspaces(mixpanel.sessions().requireProject(mixpanel.connectionOptions()), refresh);
  }

  /** Returns the chosen workspace or else, asking Mixpanel once, the project's default one. */
  public long workspaceId() {
    if (defaultWorkspace == null) {
      defaultWorkspace =
          session()
              .workspace()
              .or(
                  () ->
                      workspaces().stream()
                          .min(Comparator.comparing(view -> !view.isDefault()))
                          .map(Me.DataView::id))
              .orElseThrow(() -> new ProjectNotFoundException("The project has no workspace."));
    }
    return defaultWorkspace;
  }

  /** Fetches events chunk by chunk. Good chunks are kept when others fail, except in a replace. */
  public FetchResult fetchEvents(Fetch fetch) {
    return fetch(Resource.EVENTS, fetch);
  }

  /** Fetches profiles page by page. Good pages are kept when others fail, except in a replace. */
  public FetchResult fetchProfiles(Fetch fetch) {
    return fetch(Resource.PROFILES, fetch);
  }

  /**
   * Keeps a copy of the project's events current: reads the days that the table lacks, those that
   * could still change when they were last read, and some older ones in turn. A day that Mixpanel
   * has forgotten keeps its rows. See docs/guide/sync.md.
   */
  public SyncResult sync(Sync sync) {
    long start = System.nanoTime();
    SyncTarget target = new SyncTarget(sync.toRun(mixpanel), mixpanel, storage);
    SyncOutcome outcome = target.sync();
    return SyncResult.of(target.name(), outcome, Duration.ofNanos(System.nanoTime() - start));
  }

  /** Returns what {@link #sync} would read. It sends no request, and for DuckDB needs no Spark. */
  public SyncPlan plan(Sync sync) {
    SyncTarget target = new SyncTarget(sync.toRun(mixpanel), mixpanel, storage);
    return SyncPlan.of(target.name(), target.plan());
  }

  /** Streams events on the calling thread and stores nothing. Close the stream when done. */
  public Stream<Row> streamEvents(Fetch fetch) {
    return runOf(Resource.EVENTS, fetch).stream();
  }

  /** Streams profiles on the calling thread and stores nothing. Close the stream when done. */
  public Stream<Row> streamProfiles(Fetch fetch) {
    return runOf(Resource.PROFILES, fetch).stream();
  }

  /**
   * Runs a report. With Mixpanel's engine that costs one request, and needs neither Spark nor the
   * database.
   */
  public QueryResult query(Query<?> query) {
    if (!mixpanel.isComputed(query)) {
      return QueryResult.of(mixpanel.query(query));
    }
    CollectedReport report =
        CollectedReport.of(
            mixpanel.spark(), mixpanel.options(query.toOptions()), mixpanel.sessions());
    return QueryResult.of(new SqlResult(report.columns(), report.rows()));
  }

  /** Returns a listing, such as {@code event_names}. It needs neither Spark nor the database. */
  public SqlResult list(String listing) {
    return list(listing, Map.of());
  }

  /** Returns a listing with these options, in the columns of its DataFrame. */
  public SqlResult list(String listing, Map<String, String> options) {
    return SqlResult.of(mixpanel.list(listing, options));
  }

  /** Saves a report in Mixpanel, on a new dashboard of the same name. */
  public SavedReport saveReport(Query<?> query, String name) {
    return saveReport(query, name, null, null);
  }

  /** Saves a report in Mixpanel, on this dashboard or else on a new one. */
  public SavedReport saveReport(
      Query<?> query, String name, @Nullable String description, @Nullable Long dashboardId) {
    ReportSaver.Saved saved = mixpanel.save(query, name, description, dashboardId);
    return new SavedReport(saved.bookmarkId(), saved.dashboardId());
  }

  /** Runs DuckDB SQL, with a parameter for each {@code ?}, and holds all its rows in memory. */
  public SqlResult sql(String statement, @Nullable Object... parameters) {
    try (Cursor cursor = storage.database().run(statement, Arrays.asList(parameters))) {
      return new SqlResult(
          cursor.columnNames(),
          Stream.generate(() -> cursor.next(JavaValues::ofRow))
              .takeWhile(Objects::nonNull)
              .toList());
    }
  }

  /** Returns the value of a query that gives one row of one column. */
  public @Nullable Object sqlScalar(String query, @Nullable Object... parameters) {
    SqlResult result = sql(query, parameters);
    if (result.rows().size() != 1 || result.columns().size() != 1) {
      throw new StorageException(
          "A scalar query must give one row of one column, but this gave %s of %s."
              .formatted(result.rows().size(), result.columns().size()));
    }
    return result.rows().get(0).get(0);
  }

  /** Lists the stored tables by name. */
  public List<TableInfo> tables() {
    return new Tables(storage.database())
        .list().stream()
            .map(
                table ->
                    new TableInfo(
                        table.name(),
                        Spelling.of(table.kind()),
                        table.rows(),
                        table.fetchedAt(),
                        table.dates().map(DateRange::first),
                        table.dates().map(DateRange::last)))
            .toList();
  }

  public List<ColumnInfo> schema(String table) {
    Tables tables = new Tables(storage.database());
    return tables.columns(tables.require(table)).stream()
        .map(column -> new ColumnInfo(column.name(), column.type().sql()))
        .toList();
  }

  /** Drops all of these tables, or none if one is missing. */
  public void drop(String... tables) {
    storage.requireWritable();
    new Tables(storage.database()).drop(List.of(tables));
  }

  /** Drops every table of the main schema, and those that the connector wrote in others. */
  public void dropAll() {
    storage.requireWritable();
    new Tables(storage.database()).dropAll();
  }

  /** Returns the database file, or empty for one in memory. */
  public Optional<Path> path() {
    return storage.path();
  }

  /** Releases the database, and deletes an ephemeral one. Spark keeps running. */
  @Override
  public void close() {
    storage.close();
  }

  private FetchResult fetch(Resource resource, Fetch fetch) {
    storage.requireWritable();
    return FetchResult.of(
        runOf(resource, fetch)
            .into(
                storage::database,
                fetch.writeOptions(),
                fetch.mode(),
                FetchProgress.listenerOf(fetch.progress())));
  }

  private FetchRun runOf(Resource resource, Fetch fetch) {
    return new FetchRun(
        mixpanel.spark(), resource, mixpanel.options(fetch.readOptions()), mixpanel.sessions());
  }

  private Path defaultFile() {
    return mixpanel
        .sessions()
        .project(mixpanel.connectionOptions())
        .map(project -> DatabasePaths.defaultFor(environment.home(), project))
        .orElseThrow(
            () ->
                new ConfigException(
                    "The default database is named after the project: set project_id, or give a path."));
  }

  /** Chooses a Workspace's Spark session, connection and database. */
  public static final class Builder {
    private Map<String, String> connection = Map.of();
    private Selection arguments = Selection.NONE;
    private Environment environment = Environment.system();
    private @Nullable SparkSession spark;
    private WorkspaceDatabase.Kind kind = WorkspaceDatabase.Kind.PERSISTENT;
    private @Nullable String path;
    private boolean readOnly;
    private Optional<Duration> lockTimeout = Optional.empty();

    private Builder() {}

    /** Without this, a fetch uses the active session. */
    public Builder spark(SparkSession session) {
      spark = session;
      return this;
    }

    /**
     * Chooses the base session as the arguments of Mixpanel's client do: {@code MP_*} variables win
     * over it. Options and {@link Workspace#use} win over both.
     */
    public Builder select(Selection selection) {
      arguments = selection;
      return this;
    }

    /**
     * Uses these variables, such as {@code HOME} or {@code MP_CONFIG_PATH}, and not the process's.
     */
    public Builder environment(Map<String, String> variables) {
      environment = new Environment(variables);
      return this;
    }

    /** Sets a connection option, such as {@code project_id}. */
    public Builder option(String name, Object value) {
      return options(Map.of(name, value.toString()));
    }

    public Builder options(Map<String, String> options) {
      connection = RawOptions.overlay(connection, options);
      return this;
    }

    public Builder path(String file) {
      kind = WorkspaceDatabase.Kind.PERSISTENT;
      path = file;
      return this;
    }

    public Builder path(Path file) {
      return path(file.toAbsolutePath().toString());
    }

    /** Uses a temporary file, which {@link Workspace#close} deletes. */
    public Builder ephemeral() {
      kind = WorkspaceDatabase.Kind.EPHEMERAL;
      return this;
    }

    public Builder inMemory() {
      kind = WorkspaceDatabase.Kind.IN_MEMORY;
      return this;
    }

    /** Shares the file with other readers, and refuses to change it. */
    public Builder readOnly() {
      readOnly = true;
      return this;
    }

    /** Waits so long for another process to release the file. By default only a sync waits. */
    public Builder lockTimeout(Duration timeout) {
      lockTimeout = Optional.of(timeout);
      return this;
    }

    public Workspace open() {
      return new Workspace(this);
    }
  }
}
