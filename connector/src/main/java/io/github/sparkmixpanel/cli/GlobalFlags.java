package io.github.sparkmixpanel.cli;

import static io.github.sparkmixpanel.option.Option.quote;

import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.cli.flags.SessionFlags;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.output.Terminal;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The top of the command tree, with the flags that go before a command. */
@Command(
    name = Invocation.PROGRAM,
    description = "Fetches Mixpanel data into DuckDB through Spark, queries it, and runs reports.",
    footer = {
      "mp-spark --project 12345 fetch events --from '7 days ago' --to yesterday",
      "mp-spark fetch events --help"
    })
final class GlobalFlags {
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
