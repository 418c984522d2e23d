package io.github.sparkmixpanel.cli.query;

import io.github.sparkmixpanel.QueryResult;
import io.github.sparkmixpanel.SavedReport;
import io.github.sparkmixpanel.SqlResult;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.chart.ReportView;
import io.github.sparkmixpanel.chart.UnmatchedNames;
import io.github.sparkmixpanel.cli.flags.OptionFlags;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.QueryKind;
import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.support.Warnings;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;

/** Runs a report, with a flag for each of its options. */
abstract sealed class ReportCommand implements CommandAction {
  @Command(
      name = "insights",
      description = "Count or measure events over time.",
      footer = "mp-spark query insights --events Purchase --math unique --group-by plan --last 7")
  static final class Insights extends ReportCommand {
    Insights() {
      super(QueryKind.INSIGHTS);
    }
  }

  @Command(
      name = "funnel",
      description = "Measure conversion through a series of events.",
      footer = {
        "mp-spark query funnel --steps 'Sign Up, Purchase' --where \"country = 'US'\" -f table",
        "mp-spark query funnel --steps 'Sign Up, Purchase' --table events"
      })
  static final class Funnel extends ReportCommand {
    Funnel() {
      super(QueryKind.FUNNEL);
    }
  }

  @Command(
      name = "retention",
      description = "Measure how many users come back.",
      footer = "mp-spark query retention --born-event 'Sign Up' --return-event Login --last 90")
  static final class Retention extends ReportCommand {
    Retention() {
      super(QueryKind.RETENTION);
    }
  }

  @Command(
      name = "flow",
      description = "Follow the paths before and after an event.",
      footer = "mp-spark query flow --event Purchase --reverse 2 --forward 0 --mode paths")
  static final class Flow extends ReportCommand {
    Flow() {
      super(QueryKind.FLOW);
    }
  }

  private final QueryKind kind;
  private final OptionFlags definition = new OptionFlags();
  private final OptionFlags patience = OptionFlags.ofPatience();

  @CommandLine.Option(
      names = "--dry-run",
      description = "Print the report's bookmark JSON, and send no request.")
  private boolean dryRun;

  @CommandLine.Option(
      names = "--save",
      paramLabel = "NAME",
      description = "After it has run, save the report in Mixpanel, on a new dashboard.")
  private @Nullable String savedName;

  @Mixin private final EngineFlags engine = new EngineFlags();
  @Mixin private final ReportFormatFlag format = new ReportFormatFlag();

  private ReportCommand(QueryKind kind) {
    this.kind = kind;
  }

  @Override
  public void addFlags(CommandSpec command) {
    for (Option<?> option : OptionGroup.flatten(kind.groups().stream())) {
      String flag = EngineFlags.TABLES.getOrDefault(option, OptionFlags.flagFor(option.name()));
      // Also accept --from and --to, as a fetch does.
      definition.add(
          EngineFlags.described(option),
          Stream.of(flag, flag.replaceFirst("-date$", "")).distinct().toArray(String[]::new));
    }
    definition.addTo(command);
    engine.addTo(command);
    patience.addTo(command);
  }

  @Override
  public void run(Invocation invocation) {
    Map<String, String> options = definition.given();
    options.put(Resource.OPTION.name(), Spelling.of(kind));
    Query<?> query = definition.check(() -> parse(options));
    patience.checked();
    engine.check(query);
    format.check(query);
    checkSave();
    ReportHints.ofPeriod(query, options).ifPresent(invocation::note);
    if (dryRun) {
      invocation.terminal().print(query.toBookmarkJson() + "\n");
      return;
    }
    try (Workspace workspace = invocation.workspace().options(patience.given()).open()) {
      Instant now = Instant.now();
      Set<String> warnings = Collections.synchronizedSet(new LinkedHashSet<>());
      QueryResult result =
          Warnings.collecting(warnings::add, () -> ask(query, workspace, invocation));
      SqlResult table = result.table();
      try {
        format.print(
            query,
            table,
            () ->
                ReportView.of(
                    query, result, engine.origin(query, invocation, now, List.copyOf(warnings))),
            invocation);
      } finally {
        // Also when a reader such as `head` closes stdout early, which counts as success.
        save(query, workspace, invocation);
      }
    }
  }

  /** A computed report counts relative dates from today in its own zone. */
  private Query<?> parse(Map<String, String> options) {
    Query<?> query = Query.fromOptions(options);
    RawOptions raw = new RawOptions(options, Map.of());
    return EngineGrammar.isComputed(query.settings())
        ? CompiledReport.Definition.of(kind, raw.check(raw.resource()), Instant.now()).toQuery()
        : query;
  }

  private QueryResult ask(Query<?> query, Workspace workspace, Invocation invocation) {
    QueryResult result =
        EngineGrammar.isComputed(query.settings())
            ? QueryResult.of(engine.compute(query, definition, patience.given(), invocation))
            : workspace.query(query);
    UnmatchedNames.in(query, result.table()).forEach(Warnings::log);
    UnmatchedNames.ofNoResult(query, result.table())
        .map(
            doubt ->
                "%s '%s inspect events' lists the events.".formatted(doubt, Invocation.PROGRAM))
        .ifPresent(Warnings::log);
    return result;
  }

  private void checkSave() {
    if (savedName != null && savedName.isBlank()) {
      throw CommandFailure.usage("--save is blank: give the report a name.");
    }
    if (savedName != null && dryRun) {
      throw CommandFailure.usage("--dry-run sends no request, so it cannot --save: keep one.");
    }
  }

  private void save(Query<?> query, Workspace workspace, Invocation invocation) {
    if (savedName != null) {
      SavedReport saved = workspace.saveReport(query, savedName);
      // Said in a quiet run too, as nothing else gives the id.
      invocation
          .terminal()
          .tell(
              "Saved '%s' as report %s, on dashboard %s."
                  .formatted(savedName, saved.bookmarkId(), saved.dashboardId()));
    }
  }
}
