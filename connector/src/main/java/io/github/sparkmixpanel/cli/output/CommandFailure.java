package io.github.sparkmixpanel.cli.output;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Option;
import java.util.Optional;

/** Ends a command with a message and an exit code of its own choosing. */
public final class CommandFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final ExitCode exitCode;

  private final String nextCommand;

  public CommandFailure(ExitCode exitCode, String message) {
    this(exitCode, message, "");
  }

  /** The next command is shown below the message, exactly as it is. */
  public CommandFailure(ExitCode exitCode, String message, String nextCommand) {
    super(message);
    this.nextCommand = nextCommand;
    this.exitCode = exitCode;
  }

  /** The arguments are wrong or in conflict. */
  public static CommandFailure usage(String message) {
    return new CommandFailure(ExitCode.USAGE, message);
  }

  /** Parses a flag's value as the option that it stands for. */
  public static <T> T parseFlag(String flag, Option<T> option, String text) {
    try {
      return option.parse(text, flag);
    } catch (ConfigException invalid) {
      throw usage(String.valueOf(invalid.getMessage()));
    }
  }

  public Optional<String> nextCommand() {
    return Optional.of(nextCommand).filter(command -> !command.isEmpty());
  }

  ExitCode exitCode() {
    return exitCode;
  }
}
