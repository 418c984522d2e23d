package io.github.sparkmixpanel.cli.push;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.account.resolve.Destination;
import io.github.sparkmixpanel.cli.flags.DatabaseFlags;
import io.github.sparkmixpanel.cli.flags.FormatFlag;
import io.github.sparkmixpanel.cli.flags.OptionFlags;
import io.github.sparkmixpanel.cli.flags.TableFlag;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.output.OutputFields;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.output.Terminal;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.cli.runtime.OpenTables;
import io.github.sparkmixpanel.cli.runtime.RuntimeRequirement;
import io.github.sparkmixpanel.cli.spark.SparkEngine;
import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.client.context.UsageCounters.Counter;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.option.declared.WriteOptions;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.write.mixpanel.WriteResult;
import io.github.sparkmixpanel.store.sql.Sql;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Writes a table or a query to Mixpanel, with a flag for each of the write's options. */
abstract sealed class PushCommand implements CommandAction {
  private static final String TOKEN_VARIABLE = "MP_PROJECT_TOKEN";

  @Command(
      name = "events",
      description = "Import a table of events. It cannot be undone.",
      footer = {
        "mp-spark push events orders --project 12345 --dry-run",
        "mp-spark push events events --path old.db --target new --yes",
        "mp-spark push events --query 'SELECT name AS event_name, at AS event_time, buyer AS distinct_id FROM orders' --project 12345"
      })
  static final class Events extends PushCommand {
    Events() {
      super(Resource.EVENTS);
    }
  }

  @Command(
      name = "profiles",
      description =
          "Update profiles from a table. It cannot be undone. MP_PROJECT_TOKEN must hold the project's token, which alone picks the project.",
      footer = {
        "mp-spark push profiles scores --project 12345",
        "mp-spark push profiles firms --project 12345 --group-key company_id"
      })
  static final class Profiles extends PushCommand {
    Profiles() {
      super(Resource.PROFILES);
    }
  }

  private final Resource resource;
  private final OptionFlags flags = OptionFlags.ofPatience().add(ConnectionOptions.REGION_OF_PUSH);

  @Spec private @Nullable CommandSpec spec;
  @Mixin private final TableFlag table = new TableFlag();

  @Option(
      names = "--query",
      paramLabel = "SQL",
      description = "Send this query's rows, in place of a table.")
  private @Nullable String query;

  @Option(
      names = {"-y", "--yes"},
      description = "Do not ask first.")
  private boolean yes;

  @Mixin private final DatabaseFlags database = new DatabaseFlags();
  @Mixin private final FormatFlag format = new FormatFlag(OutputFormat.JSON);

  private PushCommand(Resource resource) {
    this.resource = resource;
  }

  /** The token has no flag, since other users can see a command's arguments. */
  @Override
  public void addFlags(CommandSpec command) {
    OptionGroup.flatten(resource.groupsOfWrite().stream()).stream()
        .filter(option -> !option.isSecret())
        .forEach(flags::add);
    flags.addTo(command);
  }

  @Override
  public void run(Invocation invocation) {
    Options given = flags.checked();
    boolean isDryRun = given.get(WriteOptions.DRY_RUN);
    Map<String, String> options = new HashMap<>(flags.given());
    options.put(Resource.OPTION.name(), Spelling.of(resource));
    options.putAll(namedDestination(invocation.selection()));
    if (resource == Resource.PROFILES && !isDryRun) {
      options.put(WriteOptions.PROJECT_TOKEN.name(), token(invocation.terminal()));
    }
    if ((query == null) != table.isGiven()) {
      throw CommandFailure.usage(
          "Give either a table or --query. 'mp-spark inspect tables' lists the tables.");
    }

    // The account is found as for a read. The options then move it to the project that was named.
    Optional<String> usualAccount =
        invocation.selection().account().filter(any -> !isTyped("--account"));
    Invocation asRead =
        invocation.with(usualAccount.map(Selection::ofAccount).orElse(Selection.NONE));
    Options ofWrite = new RawOptions(options, Map.of()).checkWrite();
    if (resource == Resource.EVENTS && !isDryRun) {
      asRead.sessions().connection(ofWrite);
    }
    Destination destination = Destination.of(asRead.sessions(), ofWrite);
    // While it is open, no other process can change the file.
    try (Workspace stored =
        database
            .toRead(asRead)
            .option(ConnectionOptions.PROJECT_ID.name(), destination.project())
            .open()) {
      Path file = stored.path().orElseThrow();
      String rows = query == null ? OpenTables.sqlName(stored, table.name()) : Sql.subquery(query);
      if (query != null) {
        requirePlainColumns(stored, rows);
      }
      Object count = stored.sqlScalar("SELECT count(*) FROM " + rows);
      RuntimeRequirement.SPARK.check();
      if (!yes && !isDryRun) {
        invocation.terminal().confirm(question(count, file, destination, given), "--yes");
      }
      try (SparkEngine spark =
          SparkEngine.start(asRead, given.get(WriteOptions.MAX_WORKERS), Map.of())) {
        WriteResult result =
            query == null
                ? spark.push(file, DuckDbOptions.TABLE, table.name(), options)
                : spark.push(file, DuckDbOptions.QUERY, query, options);
        print(result.total(), destination, isDryRun, invocation);
      }
    }
  }

  /** MP_PROJECT_ID, MP_TARGET and the active account must not pick where a write goes. */
  private Map<String, String> namedDestination(Selection selection) {
    if (!isTyped("--target") && selection.project().isEmpty()) {
      throw CommandFailure.usage(
          "A push cannot be undone, so it must name its project itself: give --project or --target.");
    }
    Map<String, String> named = new HashMap<>(selection.toOptions());
    if (!isTyped("--account")) {
      named.remove(ConnectionOptions.ACCOUNT.name());
    }
    return named;
  }

  private boolean isTyped(String globalFlag) {
    return requireNonNull(spec).root().findOption(globalFlag).getValue() != null;
  }

  private static String token(Terminal terminal) {
    return terminal
        .variable(TOKEN_VARIABLE)
        .orElseThrow(
            () ->
                CommandFailure.usage(
                    "The project's token is missing: set "
                        + TOKEN_VARIABLE
                        + ". It is in the project's settings."));
  }

  private static void requirePlainColumns(Workspace stored, String query) {
    Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (List<@Nullable Object> column : stored.sql("DESCRIBE " + query).rows()) {
      String name = String.valueOf(column.get(0));
      // DuckDB would rename the second, and the first would be sent under the name.
      if (!seen.add(name)) {
        throw CommandFailure.usage(
            "--query has two columns named '%s'. To change a column, write SELECT * REPLACE (... AS name)."
                .formatted(name));
      }
      if (String.valueOf(column.get(1)).matches("JSON(\\[\\d*])*")
          && !name.equalsIgnoreCase("properties")) {
        throw CommandFailure.usage(
            ("--query gives the column '%s' as JSON, which would be sent as text, with its quotes."
                    + " Use ->> for text, or cast it, as in (properties->'amount')::DOUBLE.")
                .formatted(name));
      }
    }
  }

  private String question(
      @Nullable Object rows, Path file, Destination destination, Options given) {
    String action =
        resource == Resource.EVENTS
            ? "as events?"
            : "as updates (%s) of %s? %s alone picks the project, so check that it is this one's."
                .formatted(
                    Spelling.of(given.get(WriteOptions.OPERATION)),
                    given
                        .find(WriteOptions.GROUP_KEY)
                        .map(key -> "the groups of '" + key + "'")
                        .orElse("users"),
                    TOKEN_VARIABLE);
    return "Send the %s rows of %s in %s to %s, %s A push cannot be undone."
        .formatted(
            rows,
            query == null ? "'" + table.name() + "'" : "the query",
            file,
            destination,
            action);
  }

  private void print(
      UsageCounters total, Destination destination, boolean isDryRun, Invocation invocation) {
    invocation
        .output(format.get())
        .object(
            new OutputFields()
                .add("project_id", destination.project())
                .add("account", destination.account())
                .add("region", Spelling.of(destination.region()))
                .add("dry_run", isDryRun)
                .add("sent", total.get(Counter.ROWS_SENT))
                .add("refused", total.get(Counter.ROWS_REFUSED))
                .add("cut_strings", total.get(Counter.CUT_STRINGS))
                .add("requests", total.get(Counter.REQUESTS)));
  }
}
