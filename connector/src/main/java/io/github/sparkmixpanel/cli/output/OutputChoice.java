package io.github.sparkmixpanel.cli.output;

import java.util.Optional;

/**
 * How a command was asked to print.
 *
 * @param given the format that a flag names
 * @param whenPiped the command's own format, for a stdout that is no terminal
 * @param isRaw whether CSV keeps text that a spreadsheet would run
 */
public record OutputChoice(Optional<OutputFormat> given, OutputFormat whenPiped, boolean isRaw) {
  public static OutputChoice of(OutputFormat format) {
    return new OutputChoice(Optional.of(format), format, false);
  }
}
