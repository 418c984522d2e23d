package io.github.sparkmixpanel.cli;

import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Parameters;

/** {@code help}. */
@Command(
    name = "help",
    description = "Print the help of a command.",
    footer = "mp-spark help fetch events")
final class HelpCommand implements CommandAction {
  @Parameters(paramLabel = "COMMAND", description = "The command, such as: query funnel.")
  private final List<String> words = new ArrayList<>();

  @Override
  public void run(Invocation invocation) {
    CommandLine command = CommandTree.forArguments(words);
    for (String word : words) {
      Map<String, CommandLine> below = command.getSubcommands();
      command = below.get(word);
      if (command == null) {
        throw CommandFailure.usage(UsageErrors.unknownCommand(word, below.keySet()));
      }
    }
    invocation.terminal().print(command.getUsageMessage(Ansi.OFF));
  }
}
