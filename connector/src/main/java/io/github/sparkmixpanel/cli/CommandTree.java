package io.github.sparkmixpanel.cli;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.cli.account.AccountCommands;
import io.github.sparkmixpanel.cli.account.LoginCommand;
import io.github.sparkmixpanel.cli.account.ProjectCommands;
import io.github.sparkmixpanel.cli.account.SessionCommand;
import io.github.sparkmixpanel.cli.account.TargetCommands;
import io.github.sparkmixpanel.cli.account.WorkspaceCommands;
import io.github.sparkmixpanel.cli.check.CheckCommand;
import io.github.sparkmixpanel.cli.fetch.FetchCommands;
import io.github.sparkmixpanel.cli.fetch.SyncCommand;
import io.github.sparkmixpanel.cli.inspect.InspectCommands;
import io.github.sparkmixpanel.cli.push.PushCommands;
import io.github.sparkmixpanel.cli.query.QueryCommands;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help;
import picocli.CommandLine.IHelpSectionRenderer;
import picocli.CommandLine.Model.UsageMessageSpec;

/** Builds the parser, with the same settings and the same form of help for every command. */
final class CommandTree {
  /** In the order of the help. Each names its own subcommands in its {@code @Command}. */
  private static final List<Class<?>> COMMANDS =
      List.of(
          LoginCommand.class,
          AccountCommands.class,
          ProjectCommands.class,
          WorkspaceCommands.class,
          TargetCommands.class,
          SessionCommand.class,
          SyncCommand.class,
          FetchCommands.class,
          PushCommands.class,
          QueryCommands.class,
          InspectCommands.class,
          CheckCommand.class,
          HelpCommand.class,
          CompletionCommand.class);

  private static final int HELP_WIDTH = 100;

  private CommandTree() {}

  static CommandLine whole() {
    return build(COMMANDS);
  }

  /** Building a command takes time, so only those that the arguments mention are built. */
  static CommandLine forArguments(List<String> arguments) {
    List<Class<?>> mentioned =
        COMMANDS.stream()
            .filter(type -> arguments.contains(type.getAnnotation(Command.class).name()))
            .toList();
    return mentioned.isEmpty() ? whole() : build(mentioned);
  }

  /** Returns a command and all those below it. */
  static Stream<CommandLine> walk(CommandLine command) {
    return Stream.concat(
        Stream.of(command), command.getSubcommands().values().stream().flatMap(CommandTree::walk));
  }

  private static CommandLine build(List<Class<?>> commands) {
    CommandLine root = new CommandLine(new GlobalFlags());
    commands.forEach(root::addSubcommand);
    walk(root).forEach(CommandTree::complete);
    Map<String, IHelpSectionRenderer> sections = new HashMap<>(root.getHelpSectionMap());
    sections.put(UsageMessageSpec.SECTION_KEY_FOOTER, CommandTree::examples);
    return root.setHelpSectionMap(sections).setExpandAtFiles(false).setSeparator("=");
  }

  private static void complete(CommandLine command) {
    if (command.getCommand() instanceof CommandAction action) {
      action.addFlags(command.getCommandSpec());
    }
    if (command.getParent() != null) {
      GlobalFlags.addTo(command.getCommandSpec());
    }
    command
        .getCommandSpec()
        .usageMessage()
        .width(HELP_WIDTH)
        .longOptionsMaxWidth(30)
        .abbreviateSynopsis(true)
        .sortOptions(false)
        .optionListHeading("%nFlags:%n")
        .commandListHeading("%nCommands:%n")
        .footerHeading("%nExamples:%n");
  }

  /** An example that was wrapped could not be pasted. */
  private static String examples(Help help) {
    return Stream.of(help.commandSpec().usageMessage().footer())
        .map(example -> "  " + example + "\n")
        .collect(joining());
  }
}
