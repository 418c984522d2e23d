package io.github.sparkmixpanel.cli.runtime;

import io.github.sparkmixpanel.cli.output.ExitCode;
import picocli.CommandLine.Model.CommandSpec;

/**
 * A command that does something; one that only groups others does not implement this. Each line of
 * its {@code @Command}'s footer is an example.
 */
public interface CommandAction {
  /** Returns on success. {@link ExitCode#of} judges whatever it throws. */
  void run(Invocation invocation);

  /** Adds the flags that are not annotated fields. */
  default void addFlags(CommandSpec command) {}
}
