package io.github.sparkmixpanel.cli;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.cli.flags.FlagNames;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.output.ExitCode;
import io.github.sparkmixpanel.cli.output.Terminal;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.ParameterException;

/** Runs one command line, and turns its outcome into a message and an exit code. */
final class Cli {

  private Cli() {}

  static int run(Terminal terminal, String... arguments) {
    CommandLine root = CommandTree.forArguments(List.of(arguments));
    GlobalFlags flags = root.getCommand();
    FlagNames names = new FlagNames(List.of());
    try {
      List<CommandLine> path = parse(root, arguments);
      names = new FlagNames(path.get(path.size() - 1).getCommandSpec().options());
      WarningLines.during(terminal, names, () -> dispatch(path, flags, terminal));
      return ExitCode.SUCCESS.number();
    } catch (Exception
        | LinkageError
        | VirtualMachineError failure) { // Scala throws checked exceptions undeclared.
      ExitCode code = ExitCode.of(failure);
      if (code != ExitCode.SUCCESS) {
        terminal.tell(FailureMessages.describe(failure, names));
        if (flags.isVerbose() && !(failure instanceof CommandFailure)) {
          failure.printStackTrace(terminal.err());
        }
      }
      return code.number();
    }
  }

  /** Returns the commands that the arguments name, from the root down. */
  private static List<CommandLine> parse(CommandLine root, String... arguments) {
    // Java puts this character in place of bytes that the locale cannot read. A filter with it
    // would match nothing.
    if (Stream.of(arguments).anyMatch(argument -> argument.indexOf(0xFFFD) >= 0)) {
      throw CommandFailure.usage(
          "An argument has characters that this locale cannot read: set LC_ALL=C.UTF-8.");
    }
    try {
      List<CommandLine> path = root.parseArgs(arguments).asCommandLineList();
      GlobalFlags.refuseRepeats(path);
      return path;
    } catch (ParameterException invalid) {
      throw CommandFailure.usage(UsageErrors.describe(invalid));
    }
  }

  private static void dispatch(List<CommandLine> path, GlobalFlags flags, Terminal terminal) {
    CommandLine command = path.get(path.size() - 1);
    boolean isBare = path.size() == 1 && !command.isVersionHelpRequested();
    if (isBare || path.stream().anyMatch(CommandLine::isUsageHelpRequested)) {
      terminal.print(command.getUsageMessage(Ansi.OFF));
    } else if (path.get(0).isVersionHelpRequested()) {
      String version = Cli.class.getPackage().getImplementationVersion();
      terminal.print(
          Invocation.PROGRAM + " " + requireNonNullElse(version, "(not packaged)") + "\n");
    } else if (command.getCommand() instanceof CommandAction action) {
      action.run(flags.invocation(terminal));
    } else {
      throw CommandFailure.usage("A command is missing.\n" + command.getUsageMessage(Ansi.OFF));
    }
  }
}
