package io.github.sparkmixpanel.examples;

import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.sandbox.LoggedRequest;
import io.github.sparkmixpanel.sandbox.RateLimits;
import io.github.sparkmixpanel.sandbox.Sandbox;
import java.io.IOException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Exports the last 30 whole days and prints a summary: {@code bin/demo}. */
public final class Demo {
  private static final int DAYS = 30;
  private static final int WORKERS = 4;

  private final LocalDate to = LocalDate.now(ZoneOffset.UTC).minusDays(1);
  private final LocalDate from = to.minusDays(DAYS - 1);

  private Demo() {}

  public static void main(String[] args) throws Exception {
    try {
      if (List.of(args).contains("--live")) {
        new Demo().export("your Mixpanel project", Map.of());
      } else {
        new Demo().exportFromSandbox();
      }
    } catch (Exception failure) {
      System.err.println(
          "The export failed: " + connectorMessage(failure).orElseThrow(() -> failure));
      System.exit(1);
    }
  }

  private void exportFromSandbox() throws IOException {
    try (Sandbox sandbox =
        Sandbox.builder().exportLimits(RateLimits.EXPORT).latency(Duration.ofMillis(200)).start()) {
      export("the sandbox, a stand-in Mixpanel with a made-up shop", sandbox.options());
      List<LoggedRequest> requests = sandbox.requests();
      System.out.printf(
          Locale.ROOT,
          "%nThe sandbox holds %,d events for these days. It saw %d requests and refused %d.%n",
          sandbox.truth(from, to).count(),
          requests.size(),
          requests.stream().filter(request -> request.status() != 200).count());
      System.out.println(
          "For your own project, set MP_USERNAME, MP_SECRET and MP_PROJECT_ID and add --live.");
    }
  }

  private void export(String source, Map<String, String> connection) {
    System.out.printf("Exporting %s to %s from %s.%n", from, to, source);
    SparkSession spark =
        SparkSession.builder()
            .appName("spark-mixpanel demo")
            .master("local[" + WORKERS + "]")
            .config("spark.ui.enabled", "false")
            .config("spark.sql.shuffle.partitions", "2")
            .getOrCreate();
    try {
      Dataset<Row> events =
          spark
              .read()
              .format("mixpanel")
              .options(connection)
              .option("from_date", from.toString())
              .option("to_date", to.toString())
              .load();
      EventSummary.of(events).print(System.out);
    } finally {
      spark.stop();
    }
  }

  /** Spark wraps what a task throws, so the connector's own words may be a few causes down. */
  private static Optional<String> connectorMessage(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof MixpanelException) {
        return Optional.ofNullable(cause.getMessage());
      }
    }
    return Optional.empty();
  }
}
