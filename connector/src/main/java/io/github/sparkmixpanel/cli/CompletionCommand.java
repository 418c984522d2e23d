package io.github.sparkmixpanel.cli;

import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.option.Option;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code completion}. */
@Command(
    name = "completion",
    description =
        "Print a script that completes commands and flags in bash and zsh. Source it in the shell's start-up file.",
    footer = "mp-spark completion")
final class CompletionCommand implements CommandAction {
  @Parameters(
      arity = "0..1",
      paramLabel = "SHELL",
      description = "bash or zsh. One script serves both.")
  private String shell = "bash";

  @Override
  public void run(Invocation invocation) {
    if (!shell.matches("bash|zsh")) {
      throw CommandFailure.usage("The shell is " + Option.quote(shell) + ": give bash or zsh.");
    }
    invocation.terminal().print(AutoComplete.bash(Invocation.PROGRAM, CommandTree.whole()));
  }
}
