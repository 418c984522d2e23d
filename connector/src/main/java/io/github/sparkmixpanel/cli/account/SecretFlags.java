package io.github.sparkmixpanel.cli.account;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.output.ExitCode;
import io.github.sparkmixpanel.cli.output.Terminal;
import io.github.sparkmixpanel.support.io.Utf8Stream;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say where a secret comes from. None of them holds one. */
final class SecretFlags {
  private static final int MAX_SECRET_BYTES = 64 << 10;

  @Option(names = "--secret-stdin", description = "Read the secret or the token from stdin.")
  private boolean fromStdin;

  @Option(
      names = "--token-env",
      paramLabel = "VAR",
      description = "The variable that holds the token.")
  private @Nullable String tokenVariable;

  boolean isFromStdin() {
    return fromStdin;
  }

  Optional<String> tokenVariable() {
    if (tokenVariable != null && (fromStdin || !tokenVariable.matches("[A-Za-z_]\\w{0,63}"))) {
      throw CommandFailure.usage(
          "--token-env takes the name of a variable, not its value, and excludes --secret-stdin.");
    }
    return Optional.ofNullable(tokenVariable);
  }

  /** Takes the secret from stdin, or else from the variable, or else asks for it unseen. */
  String secret(Terminal terminal, String variable) {
    if (fromStdin) {
      return read(terminal);
    }
    return terminal
        .variable(variable)
        .or(() -> ask(terminal))
        .map(String::strip)
        .filter(secret -> !secret.isEmpty())
        .orElseThrow(
            () ->
                CommandFailure.usage(
                    "The secret is missing: set " + variable + ", or use --secret-stdin."));
  }

  private static String read(Terminal terminal) {
    try {
      byte[] bytes = Utf8Stream.of(terminal.in()).readNBytes(MAX_SECRET_BYTES + 1);
      String secret = new String(bytes, UTF_8).strip();
      if (secret.isEmpty() || bytes.length > MAX_SECRET_BYTES) {
        throw CommandFailure.usage("--secret-stdin needs a secret on stdin, of at most 64 KiB.");
      }
      return secret;
    } catch (IOException e) {
      throw new CommandFailure(ExitCode.FAILURE, "Cannot read stdin: " + e.getMessage());
    }
  }

  private static Optional<String> ask(Terminal terminal) {
    return Optional.ofNullable(terminal.isInteractive() ? System.console() : null)
        .map(console -> console.readPassword("Secret: "))
        .map(String::new);
  }
}
