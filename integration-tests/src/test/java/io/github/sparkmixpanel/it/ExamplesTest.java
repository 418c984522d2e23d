package io.github.sparkmixpanel.it;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.examples.Backfill;
import io.github.sparkmixpanel.examples.CopyProject;
import io.github.sparkmixpanel.examples.ImportOrders;
import io.github.sparkmixpanel.examples.Nightly;
import io.github.sparkmixpanel.examples.RevenueByCity;
import io.github.sparkmixpanel.examples.ScoreProfiles;
import io.github.sparkmixpanel.sandbox.Event;
import io.github.sparkmixpanel.sandbox.EventSource;
import io.github.sparkmixpanel.sandbox.Profile;
import io.github.sparkmixpanel.sandbox.Sandbox;
import io.github.sparkmixpanel.sandbox.Shop;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.node.JsonNodeFactory;

class ExamplesTest {
  private static final LocalDate FROM = LocalDate.of(2025, 3, 1);
  private static final LocalDate TO = LocalDate.of(2025, 3, 7);
  private static final Shop SHOP = new Shop(1, 100);

  @TempDir Path folder;

  @AfterEach
  void forgetSession() {
    SparkSession.clearActiveSession();
  }

  @Test
  void anOverlappingBackfillKeepsEachEventOnceAndDownloadsOnlyNewDays() throws IOException {
    List<Event> events = Stream.of(1, 2, 2, 3, 4).map(day -> purchase(day, "ann", "5")).toList();
    try (Sandbox sandbox = Sandbox.builder().events(EventSource.of(events)).start()) {
      SparkSession spark = submitted(sandbox);
      spark.conf().set("spark.sql.session.timeZone", "Asia/Tokyo");
      String output = folder + "/events";

      Backfill.main(new String[] {"2025-03-01", "2025-03-03", output, folder + "/cache"});
      Backfill.main(new String[] {"2025-03-02", "2025-03-04", output, folder + "/cache"});

      EventRow.assertSameEvents(
          EventRow.collect(spark.read().parquet(output)), events.stream().distinct());
      assertThat(Path.of(output).toFile().list((parent, name) -> name.startsWith("date=")))
          .containsOnly("date=2025-03-01", "date=2025-03-02", "date=2025-03-03", "date=2025-03-04");
      assertThat(sandbox.requests())
          .map(logged -> logged.request().required("from_date"))
          .containsExactly("2025-03-01", "2025-03-04");
    }
  }

  @Test
  void theNextNightAddsAnEventThatCameLate() throws Exception {
    Instant now = Instant.now();
    Instant time = now.minus(Duration.ofDays(2));
    List<Event> events =
        List.of(
            Event.of("Sign Up", time, "ann", "1"),
            new Event(
                "Purchase",
                time,
                "ann",
                "2",
                now.minus(Duration.ofHours(5)),
                JsonNodeFactory.instance.objectNode()));
    try (Sandbox sandbox = Sandbox.builder().events(EventSource.of(events)).start()) {
      SparkSession spark = submitted(sandbox);
      String file = folder + "/shop.db";
      String[] args = {"3 days ago", file, folder + "/checkpoint"};

      // A longer delay makes the first run last night's.
      spark.conf().set("spark.datasource.mixpanel.processing_delay", "23h");
      Nightly.main(args);
      EventRow.assertSameEvents(EventRow.stored(file), events.stream().limit(1));

      spark.conf().unset("spark.datasource.mixpanel.processing_delay");
      Nightly.main(args);
      EventRow.assertSameEvents(EventRow.stored(file), events.stream());
    }
  }

  @Test
  void revenueCountsEachPurchaseOnceWithOrWithoutAProfile() throws IOException {
    Event sentTwice = purchase(1, "ann", "10.10");
    List<Event> events =
        List.of(
            sentTwice,
            sentTwice,
            purchase(2, "ann", "0.20"),
            purchase(2, "bob", "5"),
            purchase(3, "stranger", "7"));
    List<Profile> profiles =
        Stream.of("ann", "bob", "idle")
            .map(id -> new Profile(id, JsonNodeFactory.instance.objectNode().put("$city", "Paris")))
            .toList();
    try (Sandbox sandbox =
        Sandbox.builder()
            .events(EventSource.of(events))
            .profiles(today -> profiles.stream())
            .start()) {
      List<Row> cities =
          RevenueByCity.between(LocalSpark.sessionFor(sandbox), "" + FROM, "" + TO).collectAsList();

      assertThat(cities)
          .containsExactlyInAnyOrder(
              RowFactory.create("Paris", 2L, new BigDecimal("15.30")),
              RowFactory.create(null, 1L, new BigDecimal("7.00")));
      assertThat(sandbox.requests())
          .flatMap(logged -> logged.request().parameter("output_properties").stream().toList())
          .containsExactly("[\"$city\"]");
    }
  }

  @Test
  void theSqlScriptAnswersBothQuestionsInTwoRequests() throws IOException {
    String script = Files.readString(Build.ROOT.resolve("spark-examples/sql/weekly.sql"));
    try (Sandbox sandbox = Sandbox.builder().shop(SHOP).start()) {
      SparkSession spark = LocalSpark.sessionFor(sandbox);

      List<List<Row>> answers =
          Stream.of(script.replaceAll("(?m)^--.*", "").strip().split(";"))
              .map(statement -> spark.sql(statement.strip()).collectAsList())
              .toList();

      Map<String, Long> largePurchases =
          sandbox
              .truth(FROM, TO)
              .distinct()
              .filter(event -> event.properties().path("amount").asDouble(0) > 50)
              .collect(groupingBy(event -> event.properties().get("plan").asString(), counting()));
      assertThat(answers.get(answers.size() - 2))
          .isNotEmpty()
          .map(row -> Map.entry(row.getString(0), row.getLong(1)))
          .containsExactlyInAnyOrderElementsOf(largePurchases.entrySet());
      assertThat(answers.get(answers.size() - 1))
          .map(step -> step.getAs("event"))
          .containsExactly("Sign Up", "Add To Cart", "Purchase");
      assertThat(sandbox.requests()).hasSize(2);
    }
  }

  @Test
  void aCopyHasTheSameEventsAndARerunAddsOnlyCopies() throws IOException {
    try (Sandbox source = Sandbox.builder().events(new Shop(1, 20)).start();
        Sandbox copy = Sandbox.builder().events(day -> Stream.empty()).start()) {
      CopyProject.copy(LocalSpark.sessionFor(source), "" + FROM, "" + TO, copy.options());
      CopyProject.copy(LocalSpark.sessionFor(source), "" + FROM, "" + TO, copy.options());

      assertThat(copy.truth(FROM, TO).count()).isEqualTo(2 * source.truth(FROM, TO).count());
      CountedEvents.assertSame(copy.truth(FROM, TO), source.truth(FROM, TO));
    }
  }

  @Test
  void ordersBecomeEvents() throws IOException {
    try (Sandbox sandbox = Sandbox.builder().events(EventSource.of(List.of())).start()) {
      submitted(sandbox)
          .sql(
              "SELECT 'order:1' AS order_id, 42 AS customer_id, TIMESTAMP '2025-03-05' AS paid_at, 9.90 AS amount")
          .write()
          .parquet(folder + "/orders");

      ImportOrders.main(new String[] {Sandbox.PROJECT_ID, folder + "/orders"});

      assertThat(sandbox.truth(FROM.plusDays(4), TO))
          .map(event -> event.distinctId() + event.properties())
          .containsExactly("42{\"amount\":9.90,\"$import\":true}");
    }
  }

  @Test
  void aScoreCountsEachPurchaseOnce() throws IOException {
    List<Event> purchases =
        List.of(
            purchase(1, "ann", "10.10"), purchase(1, "ann", "10.10"), purchase(2, "ann", "0.20"));
    Profile ann =
        new Profile(
            "ann",
            JsonNodeFactory.instance
                .objectNode()
                .put("$city", "Paris")
                .put("$last_seen", "2025-03-02T23:00:00"));
    try (Sandbox sandbox =
        Sandbox.builder()
            .events(EventSource.of(purchases))
            .profiles(today -> Stream.of(ann))
            .start()) {
      ScoreProfiles.write(
          submitted(sandbox), Sandbox.PROJECT_ID, Sandbox.PROJECT_TOKEN, "" + FROM, "" + TO);

      assertThat(sandbox.profiles())
          .map(profile -> profile.properties().toString())
          .containsExactly(
              ann.properties().deepCopy().put("spent", new BigDecimal("10.30")).toString());
    }
  }

  @Test
  void aJobSaysWhichArgumentsItNeeds() {
    assertThatThrownBy(() -> Backfill.main(new String[] {"2025-03-01"}))
        .hasMessage("Give these arguments: FROM_DATE TO_DATE OUTPUT_FOLDER CACHE_FOLDER");
  }

  /** Late in the UTC day, which in Tokyo is the next. */
  private static Event purchase(int dayOfMarch, String buyer, String amount) {
    Instant time = FROM.withDayOfMonth(dayOfMarch).atTime(23, 0).toInstant(ZoneOffset.UTC);
    return new Event(
        "Purchase",
        time,
        buyer,
        buyer + dayOfMarch,
        time,
        JsonNodeFactory.instance.objectNode().put("amount", new BigDecimal(amount)));
  }

  /** Stands in for spark-submit: the job's own {@code getOrCreate()} finds this session. */
  private static SparkSession submitted(Sandbox sandbox) {
    SparkSession spark = LocalSpark.sessionFor(sandbox);
    SparkSession.setActiveSession(spark);
    return spark;
  }
}
