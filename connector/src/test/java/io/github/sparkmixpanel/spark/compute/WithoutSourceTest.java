package io.github.sparkmixpanel.spark.compute;

import static io.github.sparkmixpanel.testing.Sparks.plan;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.testing.DailyEvents;
import io.github.sparkmixpanel.testing.Exports;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Sparks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Reports that Spark computes from the export or from files. */
class WithoutSourceTest {

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @TempDir Path folder;

  @Test
  void theExportIsAskedOnceForWhatIsNeededAndThenComesFromTheCache() {
    mixpanel.answer(DailyEvents::answer);
    Supplier<Dataset<Row>> buys =
        () ->
            mixpanel
                .read()
                .options(buysBetween("2025-01-01", "2025-01-03"))
                .option("mode", "total")
                .option("cache_dir", folder.toString())
                .load("insights");

    assertThat(plan(buys.get()))
        .contains("insights computed in Spark", "requests: 1")
        .doesNotContain(MockMixpanel.SECRET);
    assertThat(mixpanel.requests()).isEmpty();
    assertThat(Sparks.<Double>column(buys.get(), "count")).containsExactly(3.0);
    assertThat(Sparks.<Double>column(buys.get(), "count")).containsExactly(3.0);
    assertThat(DailyEvents.requested(mixpanel)).containsExactly("2025-01-01 to 2025-01-03");
    assertThat(mixpanel.parameters("event")).containsExactly("[\"Buy\"]");
  }

  @Test
  void filesNeedNoCredentials() throws IOException {
    Path file = Files.writeString(folder.resolve("day.jsonl"), Exports.events(1, 2, 2));
    Dataset<Row> buys =
        spark()
            .read()
            .format("mixpanel")
            .options(buysBetween("2026-01-01", "2026-01-01"))
            .option("files", file.toString())
            .load("insights");

    assertThat(Sparks.<Double>column(buys, "count")).containsExactly(2.0);
  }

  private static Map<String, String> buysBetween(String first, String last) {
    return Map.of("engine", "spark", "events", "Buy", "from_date", first, "to_date", last);
  }
}
