package io.github.sparkmixpanel.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.sandbox.Endpoint;
import io.github.sparkmixpanel.sandbox.Event;
import io.github.sparkmixpanel.sandbox.EventSource;
import io.github.sparkmixpanel.sandbox.Reply;
import io.github.sparkmixpanel.sandbox.Sandbox;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.node.JsonNodeFactory;

/**
 * Nightly runs from the sandbox into DuckDB, with late events, broken transfers and a failed run.
 */
class LateEventsTest {
  private static final Instant NOW = Instant.now();
  private static final LocalDate TODAY = LocalDate.ofInstant(NOW, ZoneOffset.UTC);
  private static final LocalDate FROM = TODAY.minusDays(12);

  @TempDir Path home;

  private final AtomicBoolean down = new AtomicBoolean();
  private final AtomicInteger exports = new AtomicInteger();

  @Test
  void theTableEqualsTheTruth() throws Exception {
    Random random = new Random(7);
    List<Event> events = IntStream.range(0, 3000).mapToObj(i -> event(i, random)).toList();
    try (Sandbox sandbox =
        Sandbox.builder().events(EventSource.of(events)).aroundExport(this::faulty).start()) {
      // A delay that shrinks moves the stream's own now forward.
      run(sandbox, "23h");
      run(sandbox, "15h");
      down.set(true);
      assertThatThrownBy(() -> run(sandbox, "6h")).hasMessageContaining("terminated early");
      down.set(false);
      run(sandbox, "0s");

      EventRow.assertSameEvents(
          EventRow.collect(
              LocalSpark.session()
                  .read()
                  .format("duckdb")
                  .option("table", "events")
                  .load(home + "/shop.db")),
          sandbox.truth(FROM, TODAY));
      assertThat(sandbox.requests())
          .anyMatch(
              request ->
                  request
                      .request()
                      .parameter("where")
                      .orElse("")
                      .contains("mp_processing_time_ms"));
    }
  }

  /** Half of them arrive on the last day, up to four days late. */
  private static Event event(int number, Random random) {
    Instant processed = NOW.minusSeconds(1 + random.nextInt(86_400 * (number % 2 == 0 ? 1 : 7)));
    Instant time = processed.minusSeconds(random.nextInt(4 * 86_400));
    return new Event(
        "Buy", time, "u", "i" + number, processed, JsonNodeFactory.instance.objectNode());
  }

  private Endpoint faulty(Endpoint export) {
    return request -> {
      Reply whole = export.answer(request);
      if (!down.get() && exports.incrementAndGet() % 3 != 0) {
        return whole;
      }
      return Reply.text(
          out -> {
            ByteArrayOutputStream body = new ByteArrayOutputStream();
            whole.body().writeTo(body);
            out.write(body.toByteArray(), 0, body.size() / 2);
            out.write("\nterminated early".getBytes(UTF_8));
          });
    };
  }

  private void run(Sandbox sandbox, String delay) throws Exception {
    LocalSpark.sessionFor(sandbox)
        .readStream()
        .format("mixpanel")
        .options(
            Map.of(
                "from_date",
                "" + FROM,
                "max_days_per_trigger",
                "5",
                "processing_delay",
                delay,
                "max_retries",
                down.get() ? "0" : "5"))
        .load()
        .writeStream()
        .format("duckdb")
        .options(
            Map.of("table", "events", "key", "none", "checkpointLocation", home + "/checkpoint"))
        .trigger(Trigger.AvailableNow())
        .start(home + "/shop.db")
        .awaitTermination();
  }
}
