package io.github.sparkmixpanel.support;

import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.error.TransferException;
import java.util.List;
import java.util.function.Supplier;

/** Finds the connector's own failure inside that of a Spark job. */
public final class JobFailures {
  private JobFailures() {}

  /** Returns the connector's own failure, or else words Spark's for the work that it ended. */
  public static MixpanelException of(Exception thrown, String work) {
    List<Throwable> causes = Causes.of(thrown);
    String reason = Causes.firstLineOfRoot(thrown);
    if (reason.matches("\\S*SparkException: .*Job \\d+ cancelled.*")
        || causes.stream().anyMatch(InterruptedException.class::isInstance)) {
      return new CancelledException("Spark's work on " + work + " was cancelled.");
    }
    return Lists.only(MixpanelException.class, causes).stream()
        .findFirst()
        .orElseGet(() -> new TransferException("Spark failed on " + work + ": " + reason, thrown));
  }

  public static <T> T unwrapping(Supplier<T> job) {
    try {
      return job.get();
    } catch (Exception failure) { // Scala throws the checked SparkException undeclared.
      List<MixpanelException> own = Lists.only(MixpanelException.class, Causes.of(failure));
      if (own.isEmpty()) {
        throw failure;
      }
      throw own.get(0);
    }
  }
}
