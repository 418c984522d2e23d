package io.github.sparkmixpanel.cli.query;

import io.github.sparkmixpanel.SqlResult;
import io.github.sparkmixpanel.TableInfo;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.chart.ReportOrigin;
import io.github.sparkmixpanel.cli.flags.DatabaseFlags;
import io.github.sparkmixpanel.cli.flags.OptionFlags;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.cli.runtime.OpenTables;
import io.github.sparkmixpanel.cli.runtime.RuntimeRequirement;
import io.github.sparkmixpanel.cli.spark.SparkEngine;
import io.github.sparkmixpanel.cli.spark.SparkWorkspace;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.CacheOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.support.Warnings;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;

/** The flags of a computed report: from tables of the database, or from the export. */
final class EngineFlags {
  /** The command has no catalog, so these options name DuckDB tables. */
  static final Map<Option<?>, String> TABLES =
      Map.of(
          EngineGrammar.SOURCE.option(), "--table",
          EngineGrammar.PROFILES_SOURCE.option(), "--profiles-table",
          EngineGrammar.IDENTITIES_SOURCE.option(), "--identities-table");

  private static final String USUAL_PROFILES = "profiles";

  @Mixin private final DatabaseFlags database = new DatabaseFlags();
  private final OptionFlags export =
      new OptionFlags()
          .add(CacheOptions.CACHE_DIR)
          .add(EventOptions.FILES)
          .add(EventOptions.PROJECT_TIMEZONE);

  /** Returns the option with the help of its flag. */
  static Option<?> described(Option<?> option) {
    return switch (TABLES.getOrDefault(option, "")) {
      case "--table" ->
          option.describedAs(
              "Compute the report from this table of the database, with no request.");
      case "--profiles-table" ->
          option.describedAs("The table that serves user.*. Default, with --table: profiles.");
      case "--identities-table" ->
          option.describedAs(
              "A table of identity mappings, or none to take every distinct_id as it is.");
      default -> option;
    };
  }

  void addTo(CommandSpec command) {
    export.addTo(command);
  }

  void check(Query<?> query) {
    export.checked();
    boolean hasTable = query.settings().find(EngineGrammar.SOURCE).isPresent();
    if (!export.given().isEmpty() && (hasTable || !EngineGrammar.isComputed(query.settings()))) {
      throw CommandFailure.usage(
          OptionFlags.flagFor(export.given().keySet().iterator().next())
              + " is for --engine spark with no --table: give that, or leave it out.");
    }
    if (database.hasPath() && !EngineGrammar.isComputed(query.settings())) {
      throw CommandFailure.usage(
          "--path names a database, but no table in it: add --table events.");
    }
  }

  SqlResult compute(
      Query<?> query, OptionFlags definition, Map<String, String> patience, Invocation invocation) {
    return query.settings().find(EngineGrammar.SOURCE).isPresent()
        ? inDuckDb(query, definition, invocation)
        : inSpark(query, definition, patience, invocation);
  }

  ReportOrigin origin(Query<?> query, Invocation invocation, Instant time, List<String> warnings) {
    return ReportOrigin.of(
        query, export.given(), () -> invocation.sessions().project(Options.NONE), time, warnings);
  }

  private SqlResult inDuckDb(Query<?> query, OptionFlags definition, Invocation invocation) {
    try (Workspace stored = database.openToRead(invocation)) {
      List<TableInfo> tables = stored.tables();
      boolean takesUsualProfiles =
          query.settings().find(EngineGrammar.PROFILES_SOURCE).isEmpty()
              && tables.stream().anyMatch(table -> table.name().equals(USUAL_PROFILES));
      CompiledReport report =
          compile(takesUsualProfiles ? query.profilesSource(USUAL_PROFILES) : query, definition);
      tables.stream()
          .filter(
              table -> table.name().equalsIgnoreCase(query.settings().get(EngineGrammar.SOURCE)))
          .flatMap(table -> OpenTables.limits(stored, table).warningsFor(report))
          .forEach(Warnings::log);
      return OpenTables.compute(stored, report, Warnings::log);
    }
  }

  /** Finds every fault that it can before the seconds that Spark takes to start. */
  private SqlResult inSpark(
      Query<?> query, OptionFlags definition, Map<String, String> patience, Invocation invocation) {
    if (!export.given().containsKey(EventOptions.FILES.name())) {
      new SparkWorkspace(invocation, invocation.workspace()).requireLogin();
    }
    // While it is open, no other process can change the file.
    try (Workspace stored = database.openToRead(invocation)) {
      Map<String, String> options = new HashMap<>(query.toOptions());
      Map<String, String> tables = tablesAmong(options);
      tables.values().forEach(stored::schema);
      // Each view has its option's name.
      tables.keySet().forEach(option -> options.put(option, option));
      Query<?> ofViews = Query.fromOptions(options);
      compile(ofViews, definition);

      RuntimeRequirement.SPARK.check();
      try (SparkEngine engine =
          SparkEngine.start(
              invocation,
              SparkWorkspace.USUAL_WORKERS,
              RawOptions.overlay(patience, export.given()))) {
        tables.forEach((view, table) -> engine.attach(view, stored.path().orElseThrow(), table));
        return engine.compute(ofViews);
      }
    }
  }

  private static CompiledReport compile(Query<?> query, OptionFlags definition) {
    return definition.check(() -> CompiledReport.Definition.of(query, Instant.now()).compile());
  }

  /** Returns the tables by the name of their option. */
  private static Map<String, String> tablesAmong(Map<String, String> options) {
    Map<String, String> tables = new HashMap<>(options);
    tables.keySet().retainAll(TABLES.keySet().stream().map(Option::name).toList());
    tables.remove(EngineGrammar.IDENTITIES_SOURCE.option().name(), EngineGrammar.NO_IDENTITIES);
    return tables;
  }
}
