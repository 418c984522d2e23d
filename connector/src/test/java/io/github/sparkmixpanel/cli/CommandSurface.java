package io.github.sparkmixpanel.cli;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.cli.output.ExitCode;
import java.util.stream.Stream;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Lists what a script that calls the command can rely on. */
public final class CommandSurface {
  private CommandSurface() {}

  public static Stream<String> flags() {
    return CommandTree.walk(CommandTree.whole()).flatMap(command -> of(command.getCommandSpec()));
  }

  public static Stream<String> exitCodes() {
    return Stream.of(ExitCode.values()).map(code -> code.number() + " " + code);
  }

  private static Stream<String> of(CommandSpec command) {
    Stream<String> positions =
        command.positionalParameters().stream()
            .map(position -> position.paramLabel() + details(position));
    Stream<String> flags =
        command.options().stream()
            .filter(flag -> !flag.inherited())
            .map(flag -> String.join("|", flag.names()) + details(flag))
            .sorted();
    String aliases = Stream.of(command.aliases()).map(alias -> "|" + alias).collect(joining());
    return Stream.concat(
        Stream.of(command.qualifiedName() + aliases),
        Stream.concat(positions, flags).map(line -> "  " + line));
  }

  private static String details(ArgSpec argument) {
    boolean isSwitch = argument instanceof OptionSpec && argument.arity().max() == 0;
    return (isSwitch ? "" : " takes " + argument.arity())
        + (argument.isMultiValue() ? ", repeatable" : "")
        + (argument.required() ? ", required" : "")
        + (argument.defaultValue() == null ? "" : ", default " + argument.defaultValue());
  }
}
