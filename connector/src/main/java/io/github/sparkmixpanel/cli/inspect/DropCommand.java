package io.github.sparkmixpanel.cli.inspect;

import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.cli.flags.DatabaseFlags;
import io.github.sparkmixpanel.cli.flags.FormatFlag;
import io.github.sparkmixpanel.cli.flags.TableFlag;
import io.github.sparkmixpanel.cli.output.OutputFields;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code inspect drop}. */
@Command(
    name = "drop",
    description = "Delete a table.",
    footer = "mp-spark inspect drop old_events --force")
final class DropCommand implements CommandAction {
  @Mixin private final TableFlag table = new TableFlag();

  @Option(names = "--force", description = "Do not ask first.")
  private boolean force;

  @Mixin private final DatabaseFlags database = new DatabaseFlags();
  @Mixin private final FormatFlag format = new FormatFlag(OutputFormat.JSON);

  @Override
  public void run(Invocation invocation) {
    String name = table.name();
    Path file;
    // Opening it to write would create a file that is missing, and lock it during the question.
    try (Workspace workspace = database.openToRead(invocation)) {
      workspace.schema(name);
      file = workspace.path().orElseThrow();
    }
    if (!force) {
      invocation.terminal().confirm("Drop the table '%s' of %s?".formatted(name, file), "--force");
    }
    try (Workspace workspace = database.toWrite(invocation).open()) {
      workspace.drop(name);
    }
    invocation.output(format.get()).object(new OutputFields().add("dropped", name));
  }
}
