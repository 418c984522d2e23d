package io.github.sparkmixpanel.cli;

import static io.github.sparkmixpanel.option.Option.quote;

import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.cli.flags.SessionFlags;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.output.Terminal;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The top of the command tree, with the flags that every command takes. */
@Command(
    name = Invocation.PROGRAM,
    description = "Fetches Mixpanel data into DuckDB through Spark, queries it, and runs reports.",
    footer = {
      "mp-spark login",
      "mp-spark sync --from '30 days ago'",
      "mp-spark query funnel --steps 'Sign Up, Purchase' --project 12345",
      "mp-spark help sync"
    })
final class GlobalFlags {
  /** After some commands these mean --where and --table, so there they never mean anything else. */
  private static final Set<String> ONLY_BEFORE = Set.of("-w", "-t");

  @Mixin private final SessionFlags session = new SessionFlags();

  @Option(
      names = {"-t", "--target"},
      paramLabel = "NAME",
      description = "A saved target, in place of the three above. Default: MP_TARGET.")
  private @Nullable String target;

  @Option(
      names = {"-q", "--quiet"},
      description = "Show no progress and no notes.")
  private boolean quiet;

  @Option(
      names = {"-v", "--verbose"},
      description = "Show stack traces and Spark's log.")
  private boolean verbose;

  @Option(names = "--version", versionHelp = true, description = "Print the version.")
  boolean version;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Print this help.")
  boolean help;

  /** Lets the global flags also follow a command, except those whose names it has taken. */
  static void addTo(CommandSpec command) {
    for (OptionSpec flag : command.root().options()) {
      Map<String, OptionSpec> own = command.optionsMap();
      if (!flag.versionHelp() && !own.containsKey(flag.longestName())) {
        String[] names =
            Stream.of(flag.names())
                .filter(name -> !ONLY_BEFORE.contains(name) && !own.containsKey(name))
                .toArray(String[]::new);
        // The copy sets the same field, which it must not reset.
        command.addOption(
            flag.toBuilder()
                .names(names)
                .hidden(true)
                .inherited(true)
                .hasInitialValue(false)
                .build());
      }
    }
  }

  /** A second value would silently win over the first. */
  static void refuseRepeats(List<CommandLine> path) {
    Set<String> seen = new HashSet<>();
    for (CommandLine command : path) {
      for (OptionSpec flag : command.getParseResult().matchedOptionsSet()) {
        boolean isGlobal = command.getParent() == null || flag.inherited();
        if (isGlobal && !flag.typeInfo().isBoolean() && !seen.add(flag.longestName())) {
          throw CommandFailure.usage(flag.longestName() + " is given twice: keep one.");
        }
      }
    }
  }

  boolean isVerbose() {
    return verbose;
  }

  Invocation invocation(Terminal terminal) {
    return new Invocation(terminal, selection(terminal), quiet, verbose);
  }

  /**
   * Returns what the flags choose, with MP_ACCOUNT or MP_TARGET as a default where no flag
   * conflicts.
   */
  private Selection selection(Terminal terminal) {
    Selection flags = session.given();
    Optional<String> named = SessionFlags.name("--target", target);
    if (named.isPresent()) {
      if (!flags.equals(Selection.NONE)) {
        throw CommandFailure.usage(
            "--target is %s, which already names an account, a project and a workspace: give either it, or --account, --project and --workspace."
                .formatted(quote(named.get())));
      }
      return Selection.ofTarget(named.get());
    }
    Optional<String> account =
        flags.account().or(() -> terminal.variable("MP_ACCOUNT").map(String::strip));
    Optional<String> usualTarget =
        terminal
            .variable("MP_TARGET")
            .map(String::strip)
            .filter(name -> flags.equals(Selection.NONE));
    if (account.isPresent() && usualTarget.isPresent()) {
      throw CommandFailure.usage(
          "MP_ACCOUNT and MP_TARGET are both set: unset one, or choose with --account or --target.");
    }
    return new Selection(account, flags.project(), flags.workspace(), usualTarget);
  }
}
