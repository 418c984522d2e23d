package io.github.sparkmixpanel.cli;

import io.github.sparkmixpanel.cli.output.Terminal;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;

/** Prints each of the library's warnings as one plain line, until it is closed. */
final class WarningLines extends Handler {
  /** Held here, because a logger that nobody holds loses its handlers. */
  private static final Logger LIBRARY = Logger.getLogger("io.github.sparkmixpanel");

  private final Terminal terminal;

  private WarningLines(Terminal terminal) {
    this.terminal = terminal;
  }

  static WarningLines printOn(Terminal terminal) {
    WarningLines lines = new WarningLines(terminal);
    LIBRARY.setUseParentHandlers(false);
    LIBRARY.addHandler(lines);
    return lines;
  }

  @Override
  public void publish(LogRecord entry) {
    if (entry.getLevel().intValue() >= Level.WARNING.intValue()) {
      terminal.tell(
          "Warning: " + new SimpleFormatter().formatMessage(entry).replaceAll("\\R", " "));
    }
  }

  @Override
  public void flush() {
    terminal.err().flush();
  }

  @Override
  public void close() {
    LIBRARY.removeHandler(this);
    LIBRARY.setUseParentHandlers(true);
  }
}
