package io.github.sparkmixpanel.cli.push;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.Workspace;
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
import io.github.sparkmixpanel.cli.spark.SparkWorkspace;
import io.github.sparkmixpanel.client.caller.UsageCounters;
import io.github.sparkmixpanel.client.caller.UsageCounters.Counter;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.WriteOptions;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Writes a table to Mixpanel, with a flag for each of the write's options. */
abstract sealed class PushCommand implements CommandAction {
  private static final String TOKEN_VARIABLE = "MP_PROJECT_TOKEN";

  @Command(
      name = "events",
      description = "Import a table of events. It cannot be undone.",
      footer = {
        "mp-spark push events orders --project 12345 --dry-run",
        "mp-spark push events events --path old.db --target new --yes"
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
  private final OptionFlags flags = OptionFlags.ofPatience();

  @Spec private @Nullable CommandSpec spec;
  @Mixin private final TableFlag table = new TableFlag();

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
  public void run(Invocation asGiven) {
    Invocation invocation = withOwnProject(asGiven);
    Options given = flags.checked();
    boolean isDryRun = given.get(WriteOptions.DRY_RUN);
    Map<String, String> options = new HashMap<>(flags.given());
    options.put(Resource.OPTION.name(), Spelling.of(resource));
    options.putAll(invocation.selection().toOptions());
    if (resource == Resource.PROFILES && !isDryRun) {
      options.put(
          WriteOptions.PROJECT_TOKEN.name(),
          invocation
              .terminal()
              .variable(TOKEN_VARIABLE)
              .orElseThrow(
                  () ->
                      CommandFailure.usage(
                          "The project's token is missing: set "
                              + TOKEN_VARIABLE
                              + ". It is in the project's settings.")));
    } else if (!isDryRun) {
      new SparkWorkspace(invocation, invocation.workspace()).requireLogin();
    }
    long project =
        invocation.sessions().requireProject(new RawOptions(options, Map.of()).checkWrite());
    // While it is open, no other process can change the file.
    try (Workspace stored = database.openToRead(invocation)) {
      Path file = stored.path().orElseThrow();
      Object rows =
          stored.sqlScalar("SELECT count(*) FROM " + OpenTables.sqlName(stored, table.name()));
      RuntimeRequirement.SPARK.check();
      if (!yes && !isDryRun) {
        String action =
            resource == Resource.EVENTS
                ? "as events?"
                : "as updates (%s)? %s alone picks the project, so check that it is this one's."
                    .formatted(Spelling.of(given.get(WriteOptions.OPERATION)), TOKEN_VARIABLE);
        invocation
            .terminal()
            .confirm(
                "Send the %s rows of '%s' in %s to project %s, %s A push cannot be undone."
                    .formatted(rows, table.name(), file, project, action),
                "--yes");
      }
      try (SparkEngine spark =
          SparkEngine.start(invocation, given.get(WriteOptions.MAX_WORKERS), Map.of())) {
        print(spark.push(file, table.name(), options), project, isDryRun, invocation);
      }
    }
  }

  /** MP_PROJECT_ID, MP_TARGET and the active account must not pick where a write goes. */
  private Invocation withOwnProject(Invocation invocation) {
    boolean hasTarget = requireNonNull(spec).root().findOption("--target").getValue() != null;
    if (!hasTarget && invocation.selection().project().isEmpty()) {
      throw CommandFailure.usage(
          "A push cannot be undone, so it must name its project itself: give --project or --target.");
    }
    Terminal terminal = invocation.terminal().without("MP_PROJECT_ID");
    return new Invocation(
        terminal, invocation.selection(), invocation.isQuiet(), invocation.isVerbose());
  }

  private void print(UsageCounters total, long project, boolean isDryRun, Invocation invocation) {
    invocation
        .output(format.get())
        .object(
            new OutputFields()
                .add("project_id", project)
                .add("dry_run", isDryRun)
                .add("sent", total.get(Counter.ROWS_SENT))
                .add("refused", total.get(Counter.ROWS_REFUSED))
                .add("cut_strings", total.get(Counter.CUT_STRINGS))
                .add("requests", total.get(Counter.REQUESTS)));
  }
}
