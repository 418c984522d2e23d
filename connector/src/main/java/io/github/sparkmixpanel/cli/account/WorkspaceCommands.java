package io.github.sparkmixpanel.cli.account;

import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.account.Accounts;
import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.cli.flags.FormatFlag;
import io.github.sparkmixpanel.cli.flags.IdConverter;
import io.github.sparkmixpanel.cli.output.OutputFields;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands under {@code workspace}. */
@Command(
    name = "workspace",
    description = "List and choose workspaces, which are Mixpanel's data views.",
    footer = {"mp-spark workspace list", "mp-spark workspace use 77"},
    subcommands = {
      WorkspaceCommands.ListAll.class,
      WorkspaceCommands.Use.class,
      WorkspaceCommands.Show.class
    })
public final class WorkspaceCommands {
  private WorkspaceCommands() {}

  @Command(
      name = "list",
      description = "List a project's workspaces.",
      footer = "mp-spark workspace list -p 12345")
  static final class ListAll implements CommandAction {
    @Option(
        names = {"-p", "--project"},
        paramLabel = "ID",
        description = "Default: the current project.")
    private @Nullable String project;

    @Mixin private final RefreshFlag refresh = new RefreshFlag();

    @Mixin private final FormatFlag format = new FormatFlag(OutputFormat.TABLE);

    @Override
    public void run(Invocation invocation) {
      try (Workspace workspace = invocation.workspace().open()) {
        IdConverter.find("--project", project).map(Selection::ofProject).ifPresent(workspace::use);
        invocation
            .output(format.get())
            .rows(
                List.of("id", "name", "is_default"),
                workspace.workspaces(refresh.isSet()).stream()
                    .map(w -> List.of(w.id(), w.name(), w.isDefault()))
                    .toList());
      }
    }
  }

  @Command(
      name = "use",
      description = "Make a workspace the active one.",
      footer = "mp-spark workspace use 77")
  static final class Use implements CommandAction {
    @Parameters(paramLabel = "ID", description = "The workspace.")
    private String id = "";

    @Override
    public void run(Invocation invocation) {
      long workspace = IdConverter.of("The workspace", id);
      Accounts accounts = invocation.accounts();
      accounts
          .active()
          .account()
          .ifPresent(name -> new Reach(invocation, name).requireWorkspace(workspace));
      SessionCommand.announce(accounts.use(Selection.ofWorkspace(workspace)), invocation);
    }
  }

  @Command(
      name = "show",
      description = "Show the current workspace, if one is chosen.",
      footer = "mp-spark workspace show")
  static final class Show implements CommandAction {
    @Mixin private final FormatFlag format = new FormatFlag(OutputFormat.TABLE);

    @Override
    public void run(Invocation invocation) {
      invocation
          .output(format.get())
          .object(new OutputFields().add("workspace", invocation.resolved().workspace()));
    }
  }
}
