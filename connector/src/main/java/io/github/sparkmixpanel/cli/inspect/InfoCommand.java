package io.github.sparkmixpanel.cli.inspect;

import io.github.sparkmixpanel.TableInfo;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.account.resolve.PartialSession;
import io.github.sparkmixpanel.cli.flags.DatabaseFlags;
import io.github.sparkmixpanel.cli.flags.FormatFlag;
import io.github.sparkmixpanel.cli.output.OutputFields;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import java.math.BigDecimal;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code inspect info}. */
@Command(
    name = "info",
    description = "Show the database's path, size and tables, and the project in use.",
    footer = "mp-spark inspect info -f table")
final class InfoCommand implements CommandAction {
  @Mixin private final DatabaseFlags database = new DatabaseFlags();
  @Mixin private final FormatFlag format = new FormatFlag(OutputFormat.JSON);

  @Override
  public void run(Invocation invocation) {
    try (Workspace workspace = database.openToRead(invocation)) {
      Path file = workspace.path().orElseThrow();
      PartialSession session = invocation.resolved();
      OutputFields info =
          new OutputFields()
              .add("path", file)
              .add("account", session.account().map(Account::name))
              .add("project_id", session.project())
              .add("region", session.account().map(Account::region))
              .add("tables", workspace.tables().stream().map(TableInfo::name).toList())
              .add("size_mb", BigDecimal.valueOf(file.toFile().length() / 10_000, 2));
      invocation.output(format.get()).object(info);
    }
  }
}
