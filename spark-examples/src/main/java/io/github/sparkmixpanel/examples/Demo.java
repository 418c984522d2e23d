package io.github.sparkmixpanel.examples;

import io.github.sparkmixpanel.Fetch;
import io.github.sparkmixpanel.FetchResult;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.sandbox.LoggedRequest;
import io.github.sparkmixpanel.sandbox.RateLimits;
import io.github.sparkmixpanel.sandbox.Sandbox;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.SparkSession;

/** Keeps the last 30 whole days in a DuckDB file and asks it a question: {@code bin/demo}. */
public final class Demo {
  private static final int DAYS = 30;
  private static final int WORKERS = 4;

  private final LocalDate to = LocalDate.now(ZoneOffset.UTC).minusDays(1);
  private final LocalDate from = to.minusDays(DAYS - 1);

  private Demo() {}

  /** Takes {@code --live}, or else the file in which to keep the sandbox's events. */
  public static void main(String[] args) throws IOException {
    try {
      if (args[0].equals("--live")) {
        new Demo().export("your Mixpanel project", Workspace.builder());
      } else {
        new Demo().exportFromSandbox(Path.of(args[0]));
      }
    } catch (MixpanelException failure) {
      System.err.println("The export failed: " + failure.getMessage());
      System.exit(1);
    }
  }

  private void exportFromSandbox(Path file) throws IOException {
    try (Sandbox sandbox =
        Sandbox.builder().exportLimits(RateLimits.EXPORT).latency(Duration.ofMillis(200)).start()) {
      export(
          "the sandbox, a stand-in Mixpanel with a made-up shop",
          Workspace.builder().options(sandbox.options()).path(file));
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

  private void export(String source, Workspace.Builder builder) {
    System.out.printf("Exporting %s to %s from %s.%n", from, to, source);
    SparkSession spark =
        SparkSession.builder()
            .appName("spark-mixpanel demo")
            .master("local[" + WORKERS + "]")
            .config("spark.ui.enabled", "false")
            .getOrCreate();
    try (Workspace workspace = builder.spark(spark).open()) {
      FetchResult result =
          workspace.fetchEvents(Fetch.into("events").from(from).to(to).append()).orThrow();
      System.out.printf(
          Locale.ROOT,
          "%nSpark read %d chunks in parallel: %,d events were new and %,d already stored.%nThey are in the table events of %s.%n",
          result.succeeded().size(),
          result.rows(),
          result.skippedRows(),
          workspace.path().orElseThrow());
      TopValues.print(workspace, "event_name", System.out);
      TopValues.print(workspace, "properties->>'mp_country_code'", System.out);
    } finally {
      spark.stop();
    }
  }
}
