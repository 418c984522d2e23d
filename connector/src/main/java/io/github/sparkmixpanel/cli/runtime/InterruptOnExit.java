package io.github.sparkmixpanel.cli.runtime;

import io.github.sparkmixpanel.cli.output.Terminal;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Until it is closed, Ctrl-C interrupts this thread's work and gives it time to roll back and
 * remove its temporary files. If it is too late for that, the user is told.
 */
public final class InterruptOnExit implements AutoCloseable {
  private static final Duration GRACE = Duration.ofSeconds(10);

  private enum Stage {
    RUNNING,
    FAILED,
    FINISHED
  }

  private final Terminal terminal;
  private final String workName;
  private final String guarantee;
  private final Thread worker = Thread.currentThread();
  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread hook = new Thread(this::interruptAndWait, "mp-spark-interrupt");
  private volatile Stage stage = Stage.RUNNING;

  /** The guarantee says what holds of the table if the process ends in the middle of the work. */
  public InterruptOnExit(Terminal terminal, String workName, String guarantee) {
    this.terminal = terminal;
    this.workName = workName;
    this.guarantee = guarantee;
  }

  public <T> T during(Supplier<T> work) {
    Runtime.getRuntime().addShutdownHook(hook);
    try {
      T result = work.get();
      stage = Stage.FINISHED;
      return result;
    } finally {
      if (stage == Stage.RUNNING) {
        stage = Stage.FAILED;
      }
    }
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException alreadyExiting) {
      closed.countDown();
    }
  }

  private void interruptAndWait() {
    if (stage == Stage.RUNNING) {
      worker.interrupt();
    }
    try {
      closed.await(GRACE.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (stage == Stage.FINISHED) {
      terminal.interject(
          "The interrupt came too late: the %s had finished, and nothing was undone."
              .formatted(workName));
    } else if (stage == Stage.RUNNING) {
      terminal.interject(
          "The %s did not stop in time. %s: see 'inspect tables'.".formatted(workName, guarantee));
    }
  }
}
