package io.github.sparkmixpanel.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.cli.output.Terminal;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.testing.MockMixpanel;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.HashMap;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** A finished run of the command in this process. */
public record Run(int exitCode, String out, String err) {
  public static Run of(String... arguments) {
    return in(Map.of(), arguments);
  }

  public static Run in(Map<String, String> environment, String... arguments) {
    return withInput(environment, "", false, arguments);
  }

  /** Runs with stdout on a terminal, of 80 columns unless COLUMNS says otherwise. */
  public static Run onScreen(Map<String, String> environment, String... arguments) {
    Map<String, String> sized = new HashMap<>(environment);
    sized.putIfAbsent("COLUMNS", "80");
    return run(sized, "", false, true, arguments);
  }

  public static Run withInput(
      Map<String, String> environment, String input, boolean isInteractive, String... arguments) {
    return run(environment, input, isInteractive, false, arguments);
  }

  private static Run run(
      Map<String, String> environment,
      String input,
      boolean isInteractive,
      boolean printsToScreen,
      String... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(
            environment,
            new ByteArrayInputStream(input.getBytes(UTF_8)),
            out,
            new PrintStream(err, true, UTF_8),
            isInteractive,
            printsToScreen);
    return new Run(Cli.run(terminal, arguments), out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Returns a terminal with no input, for a test that needs streams of its own. */
  public static Terminal terminal(
      Map<String, String> environment, OutputStream out, OutputStream err) {
    return new Terminal(
        environment,
        InputStream.nullInputStream(),
        out,
        new PrintStream(err, true, UTF_8),
        false,
        false);
  }

  public static int exitCodeOn(Terminal terminal, String... arguments) {
    return Cli.run(terminal, arguments);
  }

  public static OutputStream failingWith(String reason) {
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        throw new IOException(reason);
      }
    };
  }

  /** Returns the variables that point the command at a mock. */
  public static Map<String, String> environmentOf(MockMixpanel mixpanel) {
    return Map.of(
        "MP_API_BASE_URL",
        mixpanel.url(),
        "MP_USERNAME",
        "sa.user",
        "MP_SECRET",
        MockMixpanel.SECRET,
        "MP_PROJECT_ID",
        "" + mixpanel.project());
  }

  /** Has a real shell split a line that starts with {@code mp-spark} into its arguments. */
  public static String[] argumentsOf(String line) throws IOException {
    assertThat(line).startsWith("mp-spark ");
    Process shell = new ProcessBuilder("bash").start();
    try (OutputStream script = shell.getOutputStream()) {
      script.write(line.replaceFirst("mp-spark", "printf '%s\\\\0'").getBytes(UTF_8));
    }
    return new String(shell.getInputStream().readAllBytes(), UTF_8).split("\0");
  }

  public Run succeeded() {
    assertThat(exitCode).as(err).isZero();
    return this;
  }

  /** Checks the exit code and that no stack trace was shown, and returns stderr. */
  public String failedWith(int expected) {
    assertThat(exitCode).as(err).isEqualTo(expected);
    assertThat(err).doesNotContain("\tat ");
    return err;
  }

  public JsonNode json() {
    return Json.parse(out);
  }
}
