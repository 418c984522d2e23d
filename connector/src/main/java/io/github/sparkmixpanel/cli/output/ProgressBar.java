package io.github.sparkmixpanel.cli.output;

import io.github.sparkmixpanel.FetchProgress;
import io.github.sparkmixpanel.support.Activity;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Timer;
import java.util.TimerTask;
import org.jspecify.annotations.Nullable;

/**
 * One line on stderr, redrawn a few times a second from the start of a fetch, and wiped at its end.
 */
public final class ProgressBar implements AutoCloseable {
  private static final int WIDTH = 20;
  private static final long REDRAW_MILLIS = 250;

  private final Terminal terminal;
  private final boolean isShown;
  private final Timer timer = new Timer("mp-spark-progress", /* isDaemon= */ true);
  private final Instant start = Instant.now();
  private final Activity.Totals atStart = Activity.totals();

  // The estimate counts from the first row, and afresh when a sync goes on to the profiles.
  private Activity.Totals atStartOfParts = atStart;
  private Instant startOfRows = start;
  private @Nullable FetchProgress latest;
  private String phase = "checking";
  private int failed;
  private boolean closed;

  public ProgressBar(Terminal terminal, boolean isWanted) {
    this.terminal = terminal;
    this.isShown = isWanted && terminal.canRedraw();
    draw();
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            draw();
          }
        },
        REDRAW_MILLIS,
        REDRAW_MILLIS);
  }

  /** Names what is going on, until rows arrive. */
  public synchronized void enter(String newPhase) {
    phase = newPhase;
    draw();
  }

  public synchronized void show(FetchProgress progress) {
    failed += progress.part().succeeded() ? 0 : 1;
    latest = progress;
    if (progress.done() == progress.total()) {
      atStartOfParts = Activity.totals();
    }
    draw();
  }

  @Override
  public synchronized void close() {
    timer.cancel();
    closed = true;
    if (isShown) {
      terminal.redraw("");
    }
  }

  private synchronized void draw() {
    if (!isShown || closed) {
      return;
    }
    Activity.Totals totals = Activity.totals();
    if (totals.equals(atStartOfParts)) {
      startOfRows = Instant.now().minusMillis(REDRAW_MILLIS);
    }
    if (latest == null && totals.equals(atStart) && Activity.rateLimitWait().isEmpty()) {
      terminal.redraw("%s  %s ".formatted(clock(Duration.between(start, Instant.now())), phase));
      return;
    }
    int filled = latest == null ? 0 : WIDTH * latest.done() / latest.total();
    terminal.redraw(
        String.format(
            Locale.ROOT,
            "[%s%s]%s%s  %,d rows  %s  %s ",
            "#".repeat(filled),
            "-".repeat(WIDTH - filled),
            latest == null ? "" : " " + latest.done() + "/" + latest.total(),
            failed == 0 ? "" : ", " + failed + " failed",
            totals.since(atStart).rows(),
            clock(Duration.between(start, Instant.now())),
            Activity.rateLimitWait()
                .map(wait -> "rate limit: waiting " + clock(wait))
                .orElseGet(() -> estimate(totals.since(atStartOfParts)))));
  }

  /** Parts run side by side, so the rows of those under way count too. */
  private String estimate(Activity.Totals soFar) {
    if (latest == null) {
      return soFar.endedTasks() == 0 ? "downloading" : "storing";
    }
    if (latest.done() == latest.total()) {
      return "finishing";
    }
    double share = (double) latest.done() / latest.total();
    if (soFar.rowsOfEndedTasks() > 0) {
      double rowsOfPart = (double) soFar.rowsOfEndedTasks() / soFar.endedTasks();
      share =
          Math.max(
              share, Math.min(soFar.rows() / rowsOfPart, latest.total() - 0.5) / latest.total());
    }
    long elapsed = Duration.between(startOfRows, Instant.now()).toMillis();
    return "about "
        + clock(Duration.ofMillis((long) (elapsed * (1 - share) / share)).plusSeconds(1))
        + " left";
  }

  private static String clock(Duration time) {
    return time.toHours() == 0
        ? String.format(Locale.ROOT, "%d:%02d", time.toMinutes(), time.toSecondsPart())
        : String.format(
            Locale.ROOT,
            "%d:%02d:%02d",
            time.toHours(),
            time.toMinutesPart(),
            time.toSecondsPart());
  }
}
