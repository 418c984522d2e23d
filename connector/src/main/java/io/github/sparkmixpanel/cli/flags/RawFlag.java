package io.github.sparkmixpanel.cli.flags;

import picocli.CommandLine.Option;

/** The {@code --raw} flag. */
public final class RawFlag {
  @Option(
      names = "--raw",
      description = "With -f csv: put no apostrophe before text that a spreadsheet would run.")
  private boolean raw;

  public boolean isSet() {
    return raw;
  }
}
