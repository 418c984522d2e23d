package io.github.sparkmixpanel.spark;

import static io.github.sparkmixpanel.testing.Sparks.column;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.testing.DailyEvents;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Replies;
import io.github.sparkmixpanel.testing.Sparks;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A table outlives the day on which it was loaded. */
class TodayTest {
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();

  @Test
  void aViewMovesOnAtMidnight() throws InterruptedException {
    mixpanel.answer(DailyEvents::answer);
    mixpanel.readDay().load().count(); // Starts Spark, which could take until after midnight.
    Instant midnight = Instant.now().plusSeconds(3).truncatedTo(ChronoUnit.SECONDS);
    int second = LocalTime.ofInstant(midnight, ZoneOffset.UTC).toSecondOfDay();
    ZoneOffset zone = ZoneOffset.ofTotalSeconds(second < 43_200 ? -second : 86_400 - second);
    LocalDate newDay = LocalDate.ofInstant(midnight, zone);
    mixpanel
        .read()
        .option("project_timezone", zone.getId())
        .load()
        .createOrReplaceTempView("open_ended");
    DataFrameReader relative =
        mixpanel
            .read()
            .option("project_timezone", zone.getId())
            .option("from_date", "yesterday")
            .option("to_date", "yesterday");
    Dataset<Row> yesterday = relative.load();
    SparkSession sql = spark().newSession();
    sql.conf().set("spark.sql.catalog.mp", MixpanelCatalog.class.getName());
    RawOptions.overlay(
            mixpanel.connection(), Map.of("project_timezone", zone.getId(), "from_date", "today"))
        .forEach((name, value) -> sql.conf().set("spark.sql.catalog.mp." + name, value));
    Dataset<Row> cached = sql.table("mp.events").cache();
    cached.count();

    Thread.sleep(Math.max(0, Duration.between(Instant.now(), midnight).toMillis() + 1));

    try {
      assertThat(
              column(
                  spark().table("open_ended").where("event_time >= '" + midnight + "'"),
                  "insert_id"))
          .isEqualTo(DailyEvents.ids(newDay, newDay));
      assertThat(column(yesterday.select("insert_id"), "insert_id"))
          .isEqualTo(DailyEvents.ids(newDay.minusDays(1), newDay.minusDays(1)));
      assertThat(column(sql.table("mp.events"), "insert_id"))
          .isEqualTo(DailyEvents.ids(newDay, newDay));
    } finally {
      cached.unpersist();
    }
  }

  /** An Insights report goes by the machine's date, which a change of its zone moves. */
  @Test
  void aReportMovesOnToo() {
    mixpanel.answer(Replies.reply("{'series':{}}"));
    TimeZone own = TimeZone.getDefault();
    try {
      TimeZone.setDefault(TimeZone.getTimeZone("GMT-12"));
      Dataset<Row> report =
          mixpanel
              .read()
              .option("events", "Buy")
              .option("from_date", "2026-01-01")
              .load("insights");
      report.count();
      TimeZone.setDefault(TimeZone.getTimeZone("GMT+12"));
      report.count();
      report.count();

      assertThat(mixpanel.requests())
          .hasSize(2)
          .last()
          .extracting(LoggedRequest::getBodyAsString)
          .asString()
          .contains(LocalDate.now().toString());
    } finally {
      TimeZone.setDefault(own);
    }
  }

  @Test
  void theScansOfOneQueryShareTheirNow() throws InterruptedException {
    Dataset<Row> profiles =
        mixpanel
            .read()
            .option("behaviors", "[{\"name\":\"b\"}]")
            .option("where", "true")
            .load("profiles");
    Pattern moment = Pattern.compile("as_of_timestamp: (\\d+)");
    Dataset<Row> many =
        Stream.generate(() -> profiles).limit(40).reduce(Dataset::union).orElseThrow();

    List<String> first =
        moment.matcher(Sparks.plan(many)).results().map(MatchResult::group).distinct().toList();
    Thread.sleep(1000);

    assertThat(first).hasSize(1);
    assertThat(Sparks.plan(profiles.limit(1)))
        .contains("as_of_timestamp")
        .doesNotContain(first.get(0));
  }
}
