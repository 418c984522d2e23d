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
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The commands under {@code project}. */
@Command(
    name = "project",
    description = "List and choose projects.",
    footer = {"mp-spark project list", "mp-spark project use 12345"},
    subcommands = {
      ProjectCommands.ListAll.class,
      ProjectCommands.Use.class,
      ProjectCommands.Show.class
    })
public final class ProjectCommands {
  private ProjectCommands() {}

  @Command(
      name = "list",
      description = "List the account's projects.",
      footer = "mp-spark project list --refresh")
  static final class ListAll implements CommandAction {
    @Mixin private final RefreshFlag refresh = new RefreshFlag();

    @Mixin private final FormatFlag format = new FormatFlag(OutputFormat.TABLE);

    @Override
    public void run(Invocation invocation) {
      Optional<Long> current = invocation.resolved().project();
      try (Workspace workspace = invocation.workspace().open()) {
        invocation
            .output(format.get())
            .rows(
                List.of("id", "name", "organization", "timezone", "is_active"),
                workspace.me(refresh.isSet()).projects().stream()
                    .map(
                        p ->
                            List.of(
                                Long.toString(p.id()),
                                p.name(),
                                p.organization(),
                                p.timezone(),
                                current.equals(Optional.of(p.id()))))
                    .toList());
      }
    }
  }

  @Command(
      name = "use",
      description = "Make a project the account's default.",
      footer = "mp-spark project use 12345")
  static final class Use implements CommandAction {
    @Parameters(paramLabel = "ID", description = "The project.")
    private String id = "";

    @Override
    public void run(Invocation invocation) {
      Selection project = Selection.ofProject(IdConverter.of("The project", id));
      Accounts accounts = invocation.accounts();
      Optional<String> other =
          invocation
              .selection()
              .account()
              .filter(name -> !accounts.active().account().equals(Optional.of(name)));
      other
          .or(() -> accounts.active().account())
          .ifPresent(
              name -> new Reach(invocation, name).requireProject(project.project().orElseThrow()));
      if (other.isPresent()) {
        accounts.update(
            other.get(), account -> account.withDefaultProject(project.project().orElseThrow()));
        invocation.note("The default project of " + other.get() + " is now " + id + ".");
      } else {
        SessionCommand.announce(accounts.use(project), invocation);
      }
    }
  }

  @Command(
      name = "show",
      description = "Show the current project.",
      footer = "mp-spark project show")
  static final class Show implements CommandAction {
    @Mixin private final FormatFlag format = new FormatFlag(OutputFormat.TABLE);

    @Override
    public void run(Invocation invocation) {
      invocation
          .output(format.get())
          .object(
              new OutputFields()
                  .add("project", invocation.resolved().project().map(Object::toString)));
    }
  }
}
