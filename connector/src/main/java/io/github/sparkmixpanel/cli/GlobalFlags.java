package io.github.sparkmixpanel.cli;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The top of the command tree, with the flags that go before a command. */
@Command(
    name = Cli.NAME,
    description = "Fetches Mixpanel data into DuckDB through Spark, queries it, and runs reports.",
    footer = {
      "mp-spark --project 12345 fetch events --from '7 days ago' --to yesterday",
      "mp-spark fetch events --help"
    })
final class GlobalFlags {
  @Option(
      names = {"-a", "--account"},
      paramLabel = "NAME",
      description = "A saved account. Default: MP_ACCOUNT.")
  private @Nullable String account;

  @Option(
      names = {"-p", "--project"},
      paramLabel = "ID",
      description = "The project.")
  private @Nullable String project;

  @Option(
      names = {"-w", "--workspace"},
      paramLabel = "ID",
      description = "The workspace (data view).")
  private @Nullable String workspace;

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
    Scope scope =
        new Scope(
            name("--account", account),
            Ids.find("--project", project),
            Ids.find("--workspace", workspace),
            name("--target", target));
    return new Invocation(terminal, scope.withDefaults(terminal), quiet, verbose);
  }

  /** An unset shell variable must not fall back on another account. */
  private static Optional<String> name(String flag, @Nullable String text) {
    if (text != null && text.isBlank()) {
      throw CommandFailure.usage(flag + " is empty: give a name, or leave it out.");
    }
    return Optional.ofNullable(text).map(String::strip);
  }
}
