package io.github.sparkmixpanel.cli.account;

import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.account.Target;
import io.github.sparkmixpanel.account.Targets;
import io.github.sparkmixpanel.cli.flags.FormatFlag;
import io.github.sparkmixpanel.cli.flags.SessionFlags;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.output.OutputFields;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands under {@code target}. */
@Command(
    name = "target",
    description = "Manage saved sets of account, project and workspace.",
    footer = {"mp-spark target add shop --account team --project 456", "mp-spark target use shop"},
    subcommands = {
      TargetCommands.Add.class,
      TargetCommands.Use.class,
      TargetCommands.ListAll.class,
      TargetCommands.Show.class,
      TargetCommands.Remove.class
    })
public final class TargetCommands {
  private static final List<String> COLUMNS = List.of("name", "account", "project", "workspace");

  private TargetCommands() {}

  private static List<Object> row(Target target) {
    return List.of(
        target.name(), target.account(), Long.toString(target.project()), target.workspace());
  }

  /** A command about the target that it names. */
  abstract static class Named implements CommandAction {
    @Parameters(paramLabel = "NAME", description = "The target.")
    String name = "";
  }

  @Command(
      name = "add",
      description = "Save a target.",
      footer = "mp-spark target add shop -a team -p 456 -w 78")
  static final class Add extends Named {
    @Mixin private final SessionFlags sessionFlags = new SessionFlags();

    @Override
    public void run(Invocation invocation) {
      Selection given = sessionFlags.get(invocation);
      if (given.account().isEmpty() || given.project().isEmpty()) {
        throw CommandFailure.usage("A target needs --account and --project.");
      }
      invocation
          .accounts()
          .targets()
          .add(new Target(name, given.account().get(), given.project().get(), given.workspace()));
      invocation.note("Added the target " + name + ".");
    }
  }

  @Command(
      name = "use",
      description = "Make a target the active session, and its project the account's default.",
      footer = "mp-spark target use shop")
  static final class Use extends Named {
    @Override
    public void run(Invocation invocation) {
      SessionCommand.announce(invocation.accounts().targets().use(name), invocation);
    }
  }

  @Command(name = "list", description = "List the targets.", footer = "mp-spark target list")
  static final class ListAll implements CommandAction {
    @Mixin private final FormatFlag format = new FormatFlag(OutputFormat.TABLE);

    @Override
    public void run(Invocation invocation) {
      invocation
          .output(format.get())
          .rows(
              COLUMNS,
              invocation.accounts().targets().list().stream().map(TargetCommands::row).toList());
    }
  }

  @Command(
      name = "show",
      description = "Show a target.",
      footer = "mp-spark target show shop -f json")
  static final class Show extends Named {
    @Mixin private final FormatFlag format = new FormatFlag(OutputFormat.TABLE);

    @Override
    public void run(Invocation invocation) {
      invocation
          .output(format.get())
          .object(OutputFields.of(COLUMNS, row(invocation.accounts().targets().show(name))));
    }
  }

  @Command(
      name = "remove",
      description = "Remove a target.",
      footer = "mp-spark target remove shop --yes")
  static final class Remove extends Named {
    @Option(
        names = {"-y", "--yes"},
        description = "Do not ask first.")
    private boolean yes;

    @Override
    public void run(Invocation invocation) {
      Targets targets = invocation.accounts().targets();
      if (!yes) {
        invocation
            .terminal()
            .confirm("Remove the target '" + targets.show(name).name() + "'?", "--yes");
      }
      invocation.note("Removed the target " + targets.remove(name).name() + ".");
    }
  }
}
