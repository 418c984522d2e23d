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
  private final long rowsBefore = Activity.rows();

  /** The estimate counts from here, which leaves out the start of Spark. */
  private Instant startOfParts = start;

  private Instant endOfLatest = start;
  private @Nullable FetchProgress latest;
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

  public synchronized void startParts() {
    startOfParts = Instant.now();
  }

  public synchronized void show(FetchProgress progress) {
    if (latest != null && latest.done() == latest.total()) {
      startOfParts = endOfLatest; // A sync has gone on to the profiles.
    }
    failed += progress.part().succeeded() ? 0 : 1;
    latest = progress;
    endOfLatest = Instant.now();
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
    int filled = latest == null ? 0 : WIDTH * latest.done() / latest.total();
    terminal.redraw(
        String.format(
            Locale.ROOT,
            "[%s%s]%s%s  %,d rows  %s  %s ",
            "#".repeat(filled),
            "-".repeat(WIDTH - filled),
            latest == null ? "" : " " + latest.done() + "/" + latest.total(),
            failed == 0 ? "" : ", " + failed + " failed",
            Activity.rows() - rowsBefore,
            clock(Duration.between(start, Instant.now())),
            Activity.rateLimitWait()
                .map(wait -> "rate limit: waiting " + clock(wait))
                .orElseGet(this::estimate)));
  }

  private String estimate() {
    if (latest == null) {
      return "estimating";
    }
    if (latest.done() == latest.total()) {
      return "finishing";
    }
    Duration whole =
        Duration.between(startOfParts, endOfLatest)
            .multipliedBy(latest.total())
            .dividedBy(latest.done());
    Duration left = Duration.between(Instant.now(), startOfParts.plus(whole));
    return left.isNegative() ? "estimating" : "about " + clock(left.plusSeconds(1)) + " left";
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
