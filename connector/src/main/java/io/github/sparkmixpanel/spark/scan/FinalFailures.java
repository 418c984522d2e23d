package io.github.sparkmixpanel.spark.scan;

import io.github.sparkmixpanel.error.AuthenticationException;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.error.RateLimitException;
import io.github.sparkmixpanel.error.RequestException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.TaskContext;

/**
 * Remembers the failures that another attempt would only repeat. A cluster runs a failed task
 * several times, and each of those would spend a request to hear the same refusal.
 */
public final class FinalFailures {
  private static final int CAPACITY = 1000;

  private record Task(int stage, int partition) {
    static Task of(TaskContext context) {
      return new Task(context.stageId(), context.partitionId());
    }
  }

  private static final Map<Task, MixpanelException> FAILURES = new ConcurrentHashMap<>();

  private FinalFailures() {}

  public static void note(TaskContext context, MixpanelException failure) {
    if (failure instanceof AuthenticationException
        || failure instanceof RequestException
        || failure instanceof DataException
        || failure instanceof RateLimitException) {
      if (FAILURES.size() >= CAPACITY) {
        FAILURES.clear();
      }
      FAILURES.put(Task.of(context), failure);
    }
  }

  /** Throws what an earlier attempt at this task met in this process. */
  public static void rethrow(TaskContext context) {
    MixpanelException failure = FAILURES.get(Task.of(context));
    if (failure != null && context.attemptNumber() > 0) {
      throw failure;
    }
  }
}
