package io.github.sparkmixpanel.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.option.OptionTypes;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;

/**
 * Where a person reads stdout.
 *
 * @param width in columns
 */
public record Screen(int width, boolean hasColor) {
  private static final int USUAL_WIDTH = 80;
  private static final int MIN_WIDTH = 40;

  /** A pipe has no colour, and the width that COLUMNS gives or else the usual one. */
  public static Screen of(Terminal terminal) {
    int width =
        terminal
            .variable("COLUMNS")
            .flatMap(Screen::columns)
            .or(() -> terminal.printsToScreen() ? askTerminal() : Optional.empty())
            .orElse(USUAL_WIDTH);
    return new Screen(
        Math.max(MIN_WIDTH, width),
        terminal.printsToScreen()
            && terminal.environment().getOrDefault("NO_COLOR", "").isEmpty()
            && !terminal.variable("TERM").equals(Optional.of("dumb")));
  }

  /** Java 17 has no call for a terminal's size. */
  private static Optional<Integer> askTerminal() {
    try (InputStream size =
        new ProcessBuilder("stty", "size")
            .redirectInput(new File("/dev/tty"))
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start()
            .getInputStream()) {
      return columns(new String(size.readAllBytes(), UTF_8).replaceFirst("\\d+ ", ""));
    } catch (IOException notUnix) {
      return Optional.empty();
    }
  }

  private static Optional<Integer> columns(String text) {
    return OptionTypes.integer(1, 9999).parser().apply(text.strip());
  }
}
