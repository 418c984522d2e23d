package io.github.sparkmixpanel.cli.runtime;

import io.github.sparkmixpanel.cli.output.Terminal;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Until it is closed, Ctrl-C interrupts this thread's fetch and gives it time to roll back and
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
  private final Thread worker = Thread.currentThread();
  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread hook = new Thread(this::interruptAndWait, "mp-spark-interrupt");
  private volatile Stage stage = Stage.RUNNING;

  public InterruptOnExit(Terminal terminal) {
    this.terminal = terminal;
  }

  public <T> T during(Supplier<T> fetch) {
    Runtime.getRuntime().addShutdownHook(hook);
    try {
      T result = fetch.get();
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
      terminal.tell("The interrupt came too late: the fetch had finished, and nothing was undone.");
    } else if (stage == Stage.RUNNING) {
      terminal.tell(
          "The fetch did not stop in time. It is stored whole or not at all: see 'inspect tables'.");
    }
  }
}
