package io.github.sparkmixpanel.sync;

import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.Fetch;
import io.github.sparkmixpanel.FetchPart;
import io.github.sparkmixpanel.Sync;
import io.github.sparkmixpanel.SyncResult;
import io.github.sparkmixpanel.TableInfo;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.testing.DailyEvents;
import io.github.sparkmixpanel.testing.Exports;
import io.github.sparkmixpanel.testing.Logs;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Sparks;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SyncTest {
  private static final LocalDate JAN_1 = LocalDate.of(2026, 1, 1);

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final Logs logs = new Logs();
  @TempDir Path folder;
  private Workspace workspace;

  @BeforeEach
  void open() {
    mixpanel.answer(DailyEvents::answer);
    workspace = builder().open();
  }

  @AfterEach
  void close() {
    workspace.close();
  }

  @Test
  void aPlainSyncRemembersTheFirstOnesOptions() {
    syncAWeekOfBuys();
    workspace.sync(on(8)).orThrow();

    assertThat(mixpanel.parameters("event")).containsOnly("[\"Buy\"]");
    assertThat(mixpanel.parameters("where")).containsOnly("true");
    assertThat(workspace.sqlScalar("SELECT sum(n)::INT FROM events")).isEqualTo(8);
  }

  @Test
  void aLaterSyncReadsOnlyTheDaysThatWereOpen() {
    syncAWeekOfBuys();
    SyncResult next = workspace.sync(on(8)).orThrow();

    assertThat(DailyEvents.requested(mixpanel))
        .containsExactly("2026-01-01 to 2026-01-07", "2026-01-02 to 2026-01-08");
    assertThat(List.of(next.rows(), next.replacedRows())).containsExactly(7L, 6L);
  }

  @Test
  void aLaterFirstDayDoesNotShortenThePlan() {
    syncAWeekOfBuys();
    workspace.sync(on(8)).orThrow();

    assertThat(planned(on(8).from("2026-01-05"))).containsExactly("3-8");
  }

  @Test
  void aShorterLookBackShortensThePlan() {
    syncAWeekOfBuys();
    workspace.sync(on(8)).orThrow();

    assertThat(planned(on(9).option("lookback_days", 0))).containsExactly("8-9");
  }

  @Test
  void aTableWithAColumnOfTheUsersIsRefusedBeforeAnyRequest() {
    syncAWeekOfBuys();
    workspace.sql("ALTER TABLE events ADD note VARCHAR");

    assertThatThrownBy(() -> workspace.sync(on(9))).hasMessageContaining("note");
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void otherEventsAreRefusedByNamingTheStoredOnes() {
    syncAWeekOfBuys();

    assertThatThrownBy(() -> workspace.sync(on(9).events("View")))
        .hasMessageContaining("was filled with '[\"Buy\"]'");
  }

  @Test
  void anEmptyAnswerWithinTheLookBackIsHeld() {
    workspace.sync(on(2).from(JAN_1)).orThrow();
    mixpanel.answer(Exports.reply(""));

    SyncResult result = workspace.sync(on(3));

    assertThat(result.heldDays()).containsExactly(day(1), day(2));
    assertThatThrownBy(result::orThrow).hasMessageContaining("allow_deletes");
    assertThat(ids()).isEqualTo(DailyEvents.ids(JAN_1, day(2)));
  }

  @Test
  void aFailedChunkLeavesItsDaysAndTheNextRunReadsOnlyThoseOfARefresh() {
    workspace.sync(on(20).from(JAN_1).option("chunk_days", 20)).orThrow();
    mixpanel.answer(
        request ->
            switch (MockMixpanel.parameter(request, "from_date")) {
              case "2026-01-03" -> status(500);
              case "2026-01-10" -> Exports.reply(Exports.events(1)); // Of another day.
              default -> DailyEvents.answer(request);
            });

    SyncResult partial = workspace.sync(on(30).refreshFrom("2026-01-03").option("max_retries", 0));

    assertThat(partial.failed())
        .map(FetchPart::label)
        .containsExactly("2026-01-03 to 2026-01-09", "2026-01-10 to 2026-01-16");
    assertThat(partial.failed().get(1).failure().orElseThrow())
        .hasMessageContaining("has an event of");
    assertThat(ids()).isEqualTo(DailyEvents.ids(JAN_1, day(30)));
    assertThat(planned(on(30))).containsExactly("3-9", "10-16", "25-30");
  }

  @Test
  void anInterruptKeepsTheChunksThatHaveArrived() {
    Sync sync =
        on(21)
            .from(JAN_1)
            .onProgress(
                step -> {
                  awaitStagedFiles(2);
                  Thread.currentThread().interrupt();
                });

    assertThatThrownBy(() -> workspace.sync(sync)).isInstanceOf(CancelledException.class);

    assertThat(Thread.interrupted()).isTrue();
    assertThat(ids()).isEqualTo(DailyEvents.ids(JAN_1, day(21)));
    assertThat(planned(on(21))).containsExactly("16-21");
  }

  @Test
  void aDayThatAnotherWriteChangedIsReadAgainWithItsNeighboursInOneRequest() {
    workspace.sync(on(20).from(JAN_1).option("chunk_days", 20)).orThrow();
    workspace.sql("DELETE FROM events WHERE insert_id IN ('2026-01-02 Buy', '2026-01-05 View')");

    assertThat(planned(on(20))).containsExactly("2-5", "15-20");
    assertThat(logs.lines()).anyMatch(line -> line.contains("on 2 of its days, from 2026-01-02"));
    workspace.sql("DROP TABLE events");
    assertThat(planned(on(14))).containsExactly("1-7", "8-14");
    workspace.sync(on(3)).orThrow();
    workspace.drop("events");
    assertThatThrownBy(() -> workspace.plan(on(3))).hasMessageContaining("needs its first day");
  }

  @Test
  void aFetchedTableIsTakenOverButOnlyItsWholeDaysAreTrusted() {
    Fetch fetch = Fetch.all().events("Buy").option("columns", "n INT").append();
    workspace.fetchEvents(fetch.from(JAN_1).to(day(10)).option("chunk_days", 10)).orThrow();
    workspace.fetchEvents(fetch.from(day(18)).to(day(20)).option("limit", 1)).orThrow();
    mixpanel
        .read()
        .option("from_date", "2026-01-01")
        .option("to_date", "2026-01-01")
        .option("events", "Buy")
        .load()
        .write()
        .format("duckdb")
        .option("table", "events")
        .mode("append")
        .save(workspace.path().orElseThrow().toString());

    assertThat(planned(on(20))).containsExactly("1-1", "11-17", "18-20");
    workspace.sync(on(20)).orThrow();

    assertThat(workspace.sql("SELECT count(*), sum(n)::BIGINT FROM events").rows())
        .containsExactly(List.of(20L, 20L));
  }

  @Test
  void noDayIsTrustedInAFetchedTableThatLostRowsOfUnknownDays() {
    workspace.fetchEvents(Fetch.all().from(JAN_1).to(day(7))).orThrow();
    assertThat(planned(on(8))).containsExactly("8-8");

    workspace.sql("DELETE FROM events WHERE insert_id = '2026-01-02 View'");
    assertThat(planned(on(8))).containsExactly("1-7", "8-8");

    // This deletes the Buy events of every day, and brings back only those of the 7th.
    Fetch lastDay = Fetch.all().from(day(7)).to(day(7)).events("Buy");
    workspace.fetchEvents(lastDay.replaceWhere("event_name = 'Buy'")).orThrow();
    workspace.sync(on(8)).orThrow();
    assertThat(ids()).isEqualTo(DailyEvents.ids(JAN_1, day(8)));
  }

  @Test
  void daysBeforeTheFirstAreNotSaidToBeReplaced() {
    workspace.fetchEvents(Fetch.all().from(JAN_1).to(day(3))).orThrow();
    workspace.sync(on(4).from(day(3))).orThrow();
    workspace.sql("DELETE FROM events WHERE insert_id = '2026-01-02 View'");

    assertThat(planned(on(4))).containsExactly("4-4");
    assertThat(logs.lines()).noneMatch(line -> line.contains("Another write"));
    assertThat(planned(on(4).from(JAN_1))).containsExactly("1-4");
  }

  @Test
  void aTableOfTheFirstReleaseIsTakenOverOnlyInItsOwnZone() throws IOException {
    try (InputStream kept =
        new GZIPInputStream(getClass().getResourceAsStream("/duckdb-v1.db.gz"))) {
      Files.copy(kept, folder.resolve("shop.db"));
    }

    assertThat(planned(on(4))).containsExactly("2-4");
    assertThatThrownBy(() -> workspace.plan(on(4).option("project_timezone", "Asia/Tokyo")))
        .hasMessageContaining("another time zone");
    assertThatThrownBy(() -> workspace.plan(Sync.of("prices").from(JAN_1)))
        .hasMessageContaining("not made by a fetch");
    workspace.sync(on(4)).orThrow();
    assertThat(workspace.tables())
        .map(TableInfo::name)
        .containsExactly("events", "prices", "profiles", "raw.items");
    assertThat(workspace.sqlScalar("SELECT count(*) FROM events")).isEqualTo(4L + 6);
  }

  @Test
  void aSparkSessionsLimitDoesNotCutDaysShort() {
    Sparks.withSettings(
        Map.of(
            "spark.datasource.mixpanel.limit",
            "1",
            "spark.datasource.mixpanel.to_date",
            "2026-01-01"),
        () -> workspace.sync(on(3).from(JAN_1)).orThrow());

    assertThat(ids()).hasSize(6);
  }

  @Test
  void aLimitIsRefused() {
    assertThatThrownBy(() -> workspace.sync(on(3).from(JAN_1).option("limit", 1)))
        .hasMessageContaining("Unknown option 'limit' for a sync");
  }

  @Test
  void aNewerFormatIsRefused() {
    workspace.sync(on(3).from(JAN_1)).orThrow();
    workspace.sql("UPDATE _spark_mixpanel.syncs SET format_version = 3");

    assertThatThrownBy(() -> workspace.sync(on(3)))
        .hasMessageContaining("from a newer spark-mixpanel");
  }

  @Test
  void anEmptyTableLosesItsFilterToACallThatReadsLikeAFirst() {
    workspace.sync(on(2).from(JAN_1).events("Biy")).orThrow();
    workspace.sync(on(2)).orThrow();
    assertThat(logs.lines())
        .filteredOn(line -> line.contains("no event has matched its filters"))
        .hasSize(2);

    workspace.sync(on(2).from(JAN_1)).orThrow();

    assertThat(ids()).isEqualTo(DailyEvents.ids(JAN_1, day(2)));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theSecretOfAnotherProjectChangesNothing(boolean namesAnId) {
    try (Workspace bySecret =
        Workspace.builder()
            .spark(Sparks.spark())
            .options(Map.of("base_url", mixpanel.url(), "api_secret", "one"))
            .options(namesAnId ? Map.of("project_id", "7") : Map.of())
            .path(folder.resolve("other.db"))
            .open()) {
      bySecret.sync(on(1).from(JAN_1)).orThrow();
      mixpanel.answer(Exports.reply(Exports.events(1)));

      assertThatThrownBy(() -> bySecret.sync(on(1).option("api_secret", "two")))
          .hasMessageContaining("another project");

      assertThat(bySecret.sql("SELECT insert_id FROM events ORDER BY 1").column("insert_id"))
          .isEqualTo(DailyEvents.ids(JAN_1, JAN_1));
    }
  }

  /** Waits until so many chunks are staged, and no thread is staging another. */
  private void awaitStagedFiles(int count) {
    try {
      while (stagedFiles() < count
          || Thread.getAllStackTraces().values().stream()
              .flatMap(Stream::of)
              .anyMatch(frame -> frame.getMethodName().equals("stage"))) {
        Thread.sleep(20);
      }
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  private long stagedFiles() throws IOException {
    try (Stream<Path> files = Files.walk(folder.resolve("shop.db.staging"))) {
      return files.filter(file -> file.toString().endsWith(".parquet")).count();
    }
  }

  private Workspace.Builder builder() {
    return Workspace.builder()
        .spark(Sparks.spark())
        .options(mixpanel.connection())
        .path(folder.resolve("shop.db"));
  }

  /** Starts a sync on a day of January, in UTC and in America. */
  private static Sync on(int dayOfJanuary) {
    return Sync.all()
        .option("recheck_days", 0)
        .at(Clock.fixed(day(dayOfJanuary).atTime(18, 0).toInstant(ZoneOffset.UTC), ZoneOffset.UTC));
  }

  private static LocalDate day(int ofJanuary) {
    return JAN_1.withDayOfMonth(ofJanuary);
  }

  private List<String> planned(Sync sync) {
    return workspace.plan(sync).requests().stream()
        .map(days -> days.get(0).getDayOfMonth() + "-" + days.get(days.size() - 1).getDayOfMonth())
        .toList();
  }

  private List<Object> ids() {
    return workspace.sql("SELECT insert_id FROM events ORDER BY 1").column("insert_id");
  }

  private void syncAWeekOfBuys() {
    workspace
        .sync(on(7).from(JAN_1).events("Buy").where("true").option("columns", "n INT"))
        .orThrow();
  }
}
