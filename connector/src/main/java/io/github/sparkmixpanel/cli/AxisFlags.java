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
    return new Selection(
        Optional.ofNullable(account).or(global::account),
        Ids.find("--project", project).or(global::project),
        Ids.find("--workspace", workspace).or(global::workspace),
        Optional.empty());
  }
}
