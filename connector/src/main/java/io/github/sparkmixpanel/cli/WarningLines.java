package io.github.sparkmixpanel.cli;

import io.github.sparkmixpanel.cli.flags.FlagNames;
import io.github.sparkmixpanel.cli.output.Terminal;
import java.time.temporal.ChronoUnit;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;

/** Prints each of the library's warnings once, as one plain line. */
final class WarningLines extends Handler {
  /** Held here, because a logger that nobody holds loses its handlers. */
  private static final Logger LIBRARY = Logger.getLogger("io.github.sparkmixpanel");

  private final Terminal terminal;
  private final FlagNames flags;
  private final Set<String> printed = ConcurrentHashMap.newKeySet();

  private WarningLines(Terminal terminal, FlagNames flags) {
    this.terminal = terminal;
    this.flags = flags;
  }

  static void during(Terminal terminal, FlagNames flags, Runnable command) {
    WarningLines lines = new WarningLines(terminal, flags);
    LIBRARY.setUseParentHandlers(false);
    LIBRARY.addHandler(lines);
    try {
      command.run();
    } finally {
      lines.close();
    }
  }

  @Override
  public void publish(LogRecord entry) {
    String line = new SimpleFormatter().formatMessage(entry).replaceAll("\\R", " ");
    if (entry.getLevel().intValue() >= Level.WARNING.intValue()
        && printed.add(gistOf(line, entry))) {
      terminal.interject("Warning: " + flags.in(line));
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

  /** Every worker tells of each of its waits, of which one a minute is enough. */
  private static String gistOf(String line, LogRecord entry) {
    return line.contains("is over Mixpanel's rate limit")
        ? entry.getInstant().truncatedTo(ChronoUnit.MINUTES).toString()
        : line;
  }
}
