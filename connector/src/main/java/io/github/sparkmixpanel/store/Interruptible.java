package io.github.sparkmixpanel.store;

import io.github.sparkmixpanel.support.DaemonThreads;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Lets an interrupt stop a statement. The driver itself takes no notice of one. */
final class Interruptible {
  private static final long POLL_MILLIS = 100;
  private static final ScheduledThreadPoolExecutor WATCHER = newWatcher();

  private Interruptible() {}

  static boolean execute(PreparedStatement statement) throws SQLException {
    Thread caller = Thread.currentThread();
    Future<?> watch =
        WATCHER.scheduleWithFixedDelay(
            () -> {
              if (caller.isInterrupted()) {
                cancel(statement);
              }
            },
            POLL_MILLIS,
            POLL_MILLIS,
            TimeUnit.MILLISECONDS);
    try {
      return statement.execute();
    } finally {
      watch.cancel(false);
    }
  }

  private static void cancel(PreparedStatement statement) {
    try {
      statement.cancel();
    } catch (SQLException e) {
      throw new IllegalStateException("The statement has ended already", e);
    }
  }

  private static ScheduledThreadPoolExecutor newWatcher() {
    ScheduledThreadPoolExecutor watcher =
        new ScheduledThreadPoolExecutor(1, DaemonThreads.named("spark-mixpanel-duckdb-interrupts"));
    watcher.setRemoveOnCancelPolicy(true);
    watcher.setKeepAliveTime(1, TimeUnit.SECONDS);
    watcher.allowCoreThreadTimeOut(true);
    return watcher;
  }
}
