package io.github.sparkmixpanel.cli;

import io.github.sparkmixpanel.cli.output.Terminal;

/** The jar's entry point: the {@code mp-spark} command. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    Terminal terminal = Terminal.system();
    // The terminal has the real stdout, so whatever a library prints stays out of the data.
    System.setOut(System.err);
    System.exit(Cli.run(terminal, args));
  }
}
