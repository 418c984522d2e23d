package io.github.sparkmixpanel.sync.lake;

import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.error.StorageException;
import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.support.Causes;
import io.github.sparkmixpanel.support.JobFailures;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Runs work on a lake table, again if another writer's commit got in its way. */
final class LakeCommits {
  /** The message with which a write's own check fails. */
  static final String LOST_RACE = "Another run has filled these days";

  private static final int ATTEMPTS = 6;
  private static final long LONGEST_FIRST_PAUSE_MILLIS = 400;

  /** Delta's, Iceberg's and Spark's exceptions for a lost race. */
  private static final Pattern CONFLICT =
      Pattern.compile(
          "(Concurrent\\w*|\\w*(Metadata|Protocol)Changed|CommitFailed|Validation|(Table)?AlreadyExists)Exception");

  private LakeCommits() {}

  /** The work must be harmless to repeat. Spark's own failures become the connector's. */
  static <T> T retrying(LakeName table, Supplier<T> work) {
    for (int attempt = 1; ; attempt++) {
      try {
        return work.get();
      } catch (MixpanelException own) {
        throw own;
      } catch (Exception thrown) { // Scala throws Spark's checked exceptions undeclared.
        if (attempt == ATTEMPTS || !isConflict(thrown)) {
          throw failure(table, thrown);
        }
        pause(attempt);
      }
    }
  }

  static boolean isConflict(Exception thrown) {
    return Causes.of(thrown).stream()
        .anyMatch(
            cause ->
                CONFLICT.matcher(cause.getClass().getSimpleName()).matches()
                    || String.valueOf(cause.getMessage()).contains(LOST_RACE)
                    // Iceberg's words for a commit by another thread of this session.
                    || String.valueOf(cause.getMessage())
                        .startsWith("Runtime file filtering is not possible"));
  }

  private static MixpanelException failure(LakeName table, Exception thrown) {
    MixpanelException failure = JobFailures.of(thrown, "the table '" + table + "'");
    return failure instanceof TransferException
        ? new StorageException(
            failure.getMessage() + "\nNo day is half stored. Once that is mended, sync again.",
            thrown)
        : failure;
  }

  /** A pause of its own length keeps two runs from meeting again. */
  private static void pause(int attempt) {
    try {
      Thread.sleep(ThreadLocalRandom.current().nextLong(LONGEST_FIRST_PAUSE_MILLIS << attempt));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancelledException("The wait for another writer was cancelled.");
    }
  }
}
