package io.github.sparkmixpanel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.cli.runtime.CommandAction;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

class HelpTest {
  static Stream<String> commands() {
    return CommandTree.walk(CommandTree.whole())
        .map(command -> command.getCommandSpec().qualifiedName());
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyCommandHasHelpWithExamplesThatParse(String command) throws IOException {
    Run help = Run.of(Run.argumentsOf(command + " --help")).succeeded();

    assertThat(help.err()).isEmpty();
    assertThat(help.out()).startsWith("Usage: " + command).contains("\nExamples:\n  mp-spark ");
    for (String example :
        help.out().split("\nExamples:\n")[1].lines().map(String::strip).toList()) {
      List<CommandLine> path =
          CommandTree.whole().parseArgs(Run.argumentsOf(example)).asCommandLineList();
      assertThat(path)
          .as(example)
          .map(step -> step.getCommandSpec().qualifiedName())
          .contains(command);
      assertThat(path.get(path.size() - 1).<Object>getCommand())
          .as(example)
          .isInstanceOf(CommandAction.class);
    }
  }

  @Test
  void everyFlagIsDescribed() {
    List<OptionSpec> flags =
        CommandTree.walk(CommandTree.whole())
            .flatMap(command -> command.getCommandSpec().options().stream())
            .toList();

    assertThat(flags)
        .allSatisfy(flag -> assertThat(flag.description()).as(flag.longestName()).isNotEmpty());
  }

  @Test
  void noFlagTakesASecret() {
    List<OptionSpec> flags =
        CommandTree.walk(CommandTree.whole())
            .flatMap(command -> command.getCommandSpec().options().stream())
            .toList();

    assertThat(flags)
        .filteredOn(flag -> flag.arity().max() > 0)
        .map(OptionSpec::longestName)
        .noneMatch(name -> name.matches(".*(secret|token|password)"));
  }
}
