package io.github.sparkmixpanel.cli.output;

import io.github.sparkmixpanel.FetchProgress;

/** One line on stderr, redrawn as each part of a fetch ends, and wiped at the end. */
public final class ProgressBar implements AutoCloseable {
  private static final int WIDTH = 30;
  private static final String WIPE_LINE = "\r\033[K";

  private final Terminal terminal;
  private final boolean isShown;
  private int failed;

  public ProgressBar(Terminal terminal, boolean isShown) {
    this.terminal = terminal;
    this.isShown = isShown;
    draw(bar(0) + " fetching ");
  }

  public void show(FetchProgress progress) {
    failed += progress.part().succeeded() ? 0 : 1;
    draw(
        "%s %s/%s%s%s "
            .formatted(
                bar(WIDTH * progress.done() / progress.total()),
                progress.done(),
                progress.total(),
                failed == 0 ? "" : ", " + failed + " failed",
                progress.done() == progress.total() ? ", storing" : ""));
  }

  @Override
  public void close() {
    draw("");
  }

  private static String bar(int filled) {
    return "[" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "]";
  }

  private void draw(String line) {
    if (isShown) {
      terminal.err().print(WIPE_LINE + line);
      terminal.err().flush();
    }
  }
}
