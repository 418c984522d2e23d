package io.github.sparkmixpanel.account.config;

import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Durations;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/** Excludes other processes by a lock file, and other threads, which a file lock does not. */
final class FileLocks {
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final long POLL_MILLIS = 20;
  private static final Map<Path, ReentrantLock> OF_THREADS = new ConcurrentHashMap<>();

  @FunctionalInterface
  interface Opener {
    FileChannel open() throws IOException;
  }

  private FileLocks() {}

  static <T> T holding(Path lockFile, Opener opener, Supplier<T> action) {
    ReentrantLock turn = OF_THREADS.computeIfAbsent(lockFile, file -> new ReentrantLock());
    try {
      turn.lockInterruptibly();
      // Closing the channel releases the lock.
      try (FileChannel channel = opener.open()) {
        await(channel, lockFile);
        return action.get();
      } finally {
        turn.unlock();
      }
    } catch (IOException e) {
      throw new ConfigException("Cannot lock " + lockFile + ": " + e, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancelledException("The wait for " + lockFile + " was cancelled.");
    }
  }

  private static void await(FileChannel channel, Path lockFile)
      throws IOException, InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!tryLock(channel)) {
      if (System.nanoTime() - deadline > 0) {
        throw new ConfigException(
            "Another process has held %s for %s. Stop it, and try again."
                .formatted(lockFile, Durations.format(PATIENCE)));
      }
      Thread.sleep(POLL_MILLIS);
    }
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldInThisProcess) {
      // The connector holds the lock already, in another class loader or by another path to the
      // file.
      return false;
    }
  }
}
