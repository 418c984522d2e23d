package io.github.sparkmixpanel.cli;

import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Spelling;
import java.util.Collection;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.OverwrittenOptionException;
import picocli.CommandLine.ParameterException;

/**
 * Writes the messages for bad arguments. The parser's own would repeat a stray value, which may be
 * a secret.
 */
final class UsageErrors {
  private static final Pattern FLAG = Pattern.compile("--[\\w-]*|-.");

  private UsageErrors() {}

  static String describe(ParameterException invalid) {
    CommandSpec command = invalid.getCommandLine().getCommandSpec();
    return strayArgument(command).orElseGet(() -> badValue(invalid))
        + "\nSee '"
        + command.qualifiedName()
        + " --help'.";
  }

  /** Looks from the root down, since the first stray argument may be the cause of all the rest. */
  private static Optional<String> strayArgument(CommandSpec command) {
    CommandLine parser = command.commandLine();
    return Optional.ofNullable(command.parent())
        .flatMap(UsageErrors::strayArgument)
        .or(
            () ->
                parser.getUnmatchedArguments().stream()
                    .findFirst()
                    .map(argument -> unknown(argument, command)));
  }

  private static String unknown(String argument, CommandSpec command) {
    Matcher flag = FLAG.matcher(argument);
    if (flag.lookingAt()) {
      return unknownFlag(flag.group(), command);
    }
    if (command.subcommands().isEmpty()) {
      return "There are too many arguments. Put a value that has spaces in quotes.";
    }
    return unknownCommand(argument, command.subcommands().keySet());
  }

  static String unknownCommand(String word, Collection<String> commands) {
    return "Unknown command " + Option.quote(word) + "." + suggestion(word, commands);
  }

  private static String unknownFlag(String flag, CommandSpec command) {
    if (flag.equals("--")) {
      return "An argument starts with --, as flags do. Put -- and a space before it.";
    }
    if (command.root().optionsMap().containsKey(flag)) {
      return "%s goes before the command, straight after %s.%s"
          .formatted(
              flag,
              Invocation.PROGRAM,
              flag.length() == 2
                  ? " After it, write " + command.root().findOption(flag).longestName() + "."
                  : "");
    }
    return "Unknown flag "
        + flag
        + "."
        + (flag.matches("(?i).*(secret|token|password).*") ? " No flag takes a secret." : "")
        + suggestion(
            flag,
            command.optionsMap().keySet().stream().filter(name -> name.startsWith("--")).toList());
  }

  private static String badValue(ParameterException invalid) {
    if (invalid instanceof OverwrittenOptionException twice
        && twice.getOverwritten() instanceof OptionSpec flag) {
      return flag.longestName() + " is given twice: keep one.";
    }
    if (invalid.getArgSpec() instanceof OptionSpec flag && flag.typeInfo().isBoolean()) {
      return flag.longestName() + " takes no value.";
    }
    return String.valueOf(invalid.getMessage());
  }

  private static String suggestion(String typed, Collection<String> names) {
    return Spelling.closest(typed, names).map(name -> " Did you mean " + name + "?").orElse("");
  }
}
