package io.github.sparkmixpanel.cli.flags;

import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose an account, a project and a workspace, before a command or as its own. */
public final class SessionFlags {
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

  public Selection given() {
    return new Selection(
        name("--account", account),
        IdConverter.find("--project", project),
        IdConverter.find("--workspace", workspace),
        Optional.empty());
  }

  /** Returns a command's own choice, with the global flags filling in what it leaves out. */
  public Selection get(Invocation invocation) {
    Selection global = invocation.selection();
    Selection own = given();
    if (own.equals(Selection.NONE)) {
      return global;
    }
    // Any flag overrides MP_TARGET, but an explicit --target must not be silently dropped.
    Optional<String> byDefault = invocation.terminal().variable("MP_TARGET").map(String::strip);
    if (global.target().isPresent() && !global.target().equals(byDefault)) {
      throw CommandFailure.usage(
          "--target already names an account, a project and a workspace: give either it, or them.");
    }
    return new Selection(
        own.account().or(global::account),
        own.project().or(global::project),
        own.workspace().or(global::workspace),
        Optional.empty());
  }

  /** An empty name, as from an unset shell variable, must not fall back on another account. */
  public static Optional<String> name(String flag, @Nullable String text) {
    if (text != null && text.isBlank()) {
      throw CommandFailure.usage(flag + " is empty: give a name, or leave it out.");
    }
    return Optional.ofNullable(text).map(String::strip);
  }
}
