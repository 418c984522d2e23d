package io.github.sparkmixpanel.cli;

import io.github.sparkmixpanel.account.Selection;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The three axes as a command's own flags. The global ones fill in for them. */
final class AxisFlags {
  @Option(
      names = {"-a", "--account"},
      paramLabel = "NAME",
      description = "The account.")
  private @Nullable String account;

  @Option(
      names = {"-p", "--project"},
      paramLabel = "ID",
      description = "The project.")
  private @Nullable String project;

  @Option(
      names = {"-w", "--workspace"},
      paramLabel = "ID",
      description = "The workspace.")
  private @Nullable String workspace;

  Selection get(Invocation invocation) {
    Selection global = invocation.selection();
    if (account == null && project == null && workspace == null) {
      return global;
    }
    // MP_TARGET yields to any flag, but a target that was asked for must not be dropped.
    Optional<String> byDefault = invocation.terminal().variable("MP_TARGET").map(String::strip);
    if (global.target().isPresent() && !global.target().equals(byDefault)) {
      throw CommandFailure.usage(
          "--target already names an account, a project and a workspace: give either it, or them.");
    }
    return new Selection(
        Optional.ofNullable(account).or(global::account),
        Ids.find("--project", project).or(global::project),
        Ids.find("--workspace", workspace).or(global::workspace),
        Optional.empty());
  }
}
