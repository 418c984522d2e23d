package io.github.sparkmixpanel.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.Sync;
import io.github.sparkmixpanel.SyncResult;
import io.github.sparkmixpanel.sandbox.Event;
import io.github.sparkmixpanel.sandbox.Profile;
import io.github.sparkmixpanel.sandbox.Sandbox;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

/** What a sync promises for every kind of table. */
abstract class SyncContract extends SyncScene {
  @Test
  void changesOnOldDaysArriveWithTheRecheck() {
    firstSync();
    String merged = eventsOf(march(2)).get(0).distinctId();
    long ofMerged =
        truth(FIRST, march(20)).filter(event -> event.distinctId().equals(merged)).count();
    sandbox.merge(merged, "member");
    sandbox.deleteEvents(
        Set.of(
            truth(march(4), march(4))
                .filter(event -> !event.distinctId().equals("member"))
                .findFirst()
                .orElseThrow()
                .insertId()));
    sandbox.importEvents(
        List.of(Event.of("Imported", eventsOf(march(3)).get(0).time(), "u", "imported")));

    SyncResult result = sync().orThrow();

    assertEqualsTheTruth();
    assertThat(countsOf(result)).containsExactly(1L, ofMerged, 1L);
    assertThat(requestsOf(result)).containsExactly("1-14", "15-20");
    assertThat(sandbox.requests()).hasSize(3);
  }

  @Test
  void eventsThatAreMergedTwiceAreNeverMissing() {
    firstSync();
    eventsOf(march(18)).stream()
        .map(Event::distinctId)
        .distinct()
        .forEach(id -> sandbox.merge(id, "team"));
    sync().orThrow();
    sandbox.merge("team", "company");

    SyncResult result = sync().orThrow();

    assertEqualsTheTruth();
    assertThat(result.changed()).isGreaterThan(10);
    assertThat(result.added() + result.removed()).isZero();
  }

  @Test
  void ofAnEventsCopiesTheLastToArriveIsStored() {
    Event sent = eventsOf(march(19)).get(0);
    sandbox.importEvents(
        List.of(Event.of(sent.name(), sent.time(), sent.distinctId(), sent.insertId())));

    firstSync();

    assertThat(
            copy.rows()
                .where("insert_id = '" + sent.insertId() + "'")
                .select("properties")
                .collectAsList())
        .singleElement()
        .asString()
        .contains("\"mp_processing_time_ms\":" + clock.millis());
    assertThat(countsOf(sync().orThrow())).containsOnly(0L);
  }

  @Test
  void forgottenDaysKeepTheirRowsAfterADeletionByHand() {
    firstSync();
    String user = eventsOf(march(2)).get(0).distinctId();
    sandbox.deleteUser(user);
    List<Event> history = truth(FIRST, march(20)).toList();
    forgetBefore(march(11));
    copy.execute("DELETE FROM %s WHERE distinct_id = '" + user + "'");

    SyncResult result = sync().orThrow();
    SyncResult next = sync().orThrow();

    EventRow.assertSameEvents(EventRow.collect(copy.rows()), history.stream());
    assertThat(result.archivedDays()).contains(march(2));
    assertThat(next.archivedDays()).isEqualTo(FIRST.datesUntil(march(11)).toList());
    assertThat(requestsOf(sync())).containsExactly("11-14", "15-20");
  }

  @Test
  void archivedDaysAreWarnedOfOnce() {
    firstSync();
    forgetBefore(march(11));

    sync().orThrow();
    sync().orThrow();

    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("2025-03-01 to 2025-03-10", "archived");
  }

  @Test
  void aShortAnswerAddsButDoesNotDelete() {
    firstSync();
    long before = copy.rows().count();
    clock.advance(Duration.ofDays(1));
    sandbox.answerShort(1, 10);

    SyncResult held = sync(sync -> sync.option("recheck_days", 0));

    assertThatThrownBy(held::orThrow).hasMessageContaining("allow_deletes");
    assertThat(held.heldDays()).contains(march(15), march(19));
    assertThat(copy.rows().count()).isEqualTo(before + held.added() - held.removed());
    assertThat(copy.rows().where("event_time < '2025-03-20 00:00:00Z'").count())
        .isEqualTo(truth(FIRST, march(19)).count());
    assertThat(held.added()).isPositive();

    assertThat(sync().orThrow().heldDays()).isEmpty();
    assertEqualsTheTruth();
  }

  @Test
  void allowingDeletesReleasesAHeldDay() {
    firstSync();
    delete(march(3), 15);
    assertThat(sync().heldDays()).containsExactly(march(3));

    SyncResult released = sync(Sync::allowDeletes).orThrow();

    assertEqualsTheTruth();
    assertThat(countsOf(released)).containsExactly(0L, 0L, 15L);
    assertThat(requestsOf(released)).contains("3-3");
  }

  @Test
  void daysBeyondThePlanAreArchivedAndTheRestIsRead() {
    sandbox.limitHistory(10);

    SyncResult result = firstSync();

    assertThat(result.archivedDays()).isEqualTo(FIRST.datesUntil(march(10)).toList());
    EventRow.assertSameEvents(EventRow.collect(copy.rows()), truth(march(10), march(20)));
    assertThat(sandbox.requests()).hasSize(2);
  }

  @Test
  void moreColumnsAreFilledAlsoOnDaysThatMixpanelForgot() {
    sync(sync -> sync.from(FIRST).option("columns", "plan STRING")).orThrow();
    double revenue =
        truth(FIRST, march(20))
            .mapToDouble(event -> event.properties().path("amount").asDouble(0))
            .sum();
    forgetBefore(march(15));

    sync(sync -> sync.option("columns", "amount DOUBLE, cart ARRAY<STRUCT<sku: STRING>>"))
        .orThrow();
    SyncResult next = sync().orThrow();

    Row filled =
        copy.rows()
            .selectExpr("sum(amount)", "count(*) - count(plan)", "count(cart[0].sku)")
            .head();
    assertThat(filled.getDouble(0)).isCloseTo(revenue, Offset.offset(1e-6));
    assertThat(filled.getLong(1)).isZero();
    assertThat(filled.getLong(2)).isPositive();
    assertThat(countsOf(next)).as("a read gives the same values").containsOnly(0L);
  }

  @Test
  void oddPropertyNamesBecomeColumns() {
    Event odd = Event.of("Odd", eventsOf(march(19)).get(0).time(), "u", "odd");
    odd.properties()
        .put("Plan Type", "pro")
        .put("day", "Monday")
        .put("$current_url", "u")
        .put("id", 1)
        .put("it's", true);
    sandbox.importEvents(List.of(odd));

    sync(sync ->
            sync.from(march(18)).option("columns", "day STRING, `$current_url` STRING, id INT"))
        .orThrow();
    sync(sync -> sync.option("columns", "`Plan Type` STRING, `it's` BOOLEAN")).orThrow();
    sandbox.merge("u", "member");
    sync().orThrow();

    assertThat(
            copy.rows()
                .where("event_name = 'Odd'")
                .selectExpr("distinct_id", "`Plan Type`", "day", "`$current_url`", "id", "`it's`")
                .collectAsList())
        .containsExactly(RowFactory.create("member", "pro", "Monday", "u", 1, true));
  }

  @Test
  void daysAreThoseOfAnOldProjectAcrossDaylightSaving() {
    sync(sync -> sync.from(march(8)).option("project_timezone", "America/Los_Angeles")).orThrow();
    delete(march(9), 12);

    SyncResult result = sync();

    assertThat(result.heldDays()).containsExactly(march(9));
    assertThat(countsOf(result)).containsOnly(0L);
  }

  @Test
  void timesStayInstantsWhateverTheSessionsTimestampType() {
    copy.spark().conf().set("spark.sql.timestampType", "TIMESTAMP_NTZ");
    sync(sync ->
            sync.from(FIRST)
                .option("chunk_days", 20)
                .option("columns", "mp_processing_time_ms TIMESTAMP"))
        .orThrow();
    copy.spark().conf().unset("spark.sql.timestampType");

    assertThat(countsOf(sync().orThrow())).containsOnly(0L);
    assertEqualsTheTruth();
  }

  @Test
  void aTableKeepsItsProjectAndItsFilters() {
    sync(sync -> sync.from(march(18)).events("Page View")).orThrow();

    assertThatThrownBy(() -> sync(sync -> sync.option("project_id", 7)))
        .hasMessageContaining("holds project " + Sandbox.PROJECT_ID);
    assertThatThrownBy(() -> sync(sync -> sync.events("Search")))
        .hasMessageContaining("name another table");
    assertThatThrownBy(() -> sync(sync -> sync.option("project_timezone", "Asia/Tokyo")))
        .hasMessageContaining("name another table");
    assertThat(sandbox.requests()).hasSize(1);
  }

  @Test
  void anEmptyTableTakesOtherOptions() {
    sync(sync -> sync.from(march(18)).events("Serch").option("columns", "qeury STRING")).orThrow();

    sync(sync -> sync.events("Search").option("columns", "query STRING")).orThrow();

    assertThat(copy.rows().columns()).contains("query").doesNotContain("qeury");
    assertThat(copy.rows().where("query IS NOT NULL").count())
        .isEqualTo(
            truth(march(18), march(20)).filter(event -> event.name().equals("Search")).count());
  }

  @Test
  void aRowThatTheUserRepeatedIsStoredOnceAgain() {
    firstSync();
    copy.execute(
        "INSERT INTO %1$s SELECT * FROM %1$s WHERE insert_id = '"
            + eventsOf(march(5)).get(0).insertId()
            + "'");

    SyncResult result = sync(sync -> sync.option("recheck_days", 0)).orThrow();

    assertEqualsTheTruth();
    assertThat(countsOf(result)).containsExactly(0L, 0L, 1L);
  }

  @Test
  void anEmptyAnswerDeletesNoProfile() {
    sync(sync -> sync.from(march(20)).withProfiles()).orThrow();
    long profiles = sandbox.profiles().count();
    // Once the events are stored, the next answer is that of the profiles.
    SyncResult held =
        sync(sync -> sync.withProfiles().onProgress(step -> sandbox.answerShort(1, 0)));

    assertThatThrownBy(held::orThrow)
        .hasMessageContaining("lacks %1$s of the table's %1$s profiles", profiles);
    assertThat(copy.profiles().count()).isEqualTo(profiles).isPositive();
  }

  @Test
  void consentForHeldProfilesDeletesNoEvent() {
    sync(sync -> sync.from(march(17)).withProfiles()).orThrow();
    sync(sync -> sync.withProfiles().onProgress(step -> sandbox.answerShort(1, 0)));
    sandbox.answerShort(1, 10);

    SyncResult result = sync(Sync::allowDeletes);

    assertThat(result.heldDays()).isNotEmpty();
    EventRow.assertSameEvents(EventRow.collect(copy.rows()), truth(march(17), march(20)));
  }

  @Test
  void profilesFollowTheProject() {
    sync(sync -> sync.from(march(20)).withProfiles()).orThrow();
    clock.advance(Duration.ofDays(2));

    SyncResult result = sync(Sync::withProfiles).orThrow();

    List<String> ids = sandbox.profiles().map(Profile::distinctId).toList();
    assertThat(copy.profiles().select("distinct_id").as(Encoders.STRING()).collectAsList())
        .containsExactlyInAnyOrderElementsOf(ids);
    assertThat(result.profiles()).contains((long) ids.size());
  }

  @Test
  void twoRunsAtOnceStoreEachEventOnce() {
    for (int night = 0; night < 2; night++) {
      List<CompletableFuture<SyncResult>> runs =
          Stream.generate(
                  () ->
                      CompletableFuture.supplyAsync(
                          this::firstSync, job -> new Thread(job).start()))
              .limit(2)
              .toList();
      long added = runs.stream().mapToLong(run -> run.join().added()).sum();

      assertEqualsTheTruth();
      if (night == 0) {
        // Or the later run has replaced the other's rows unseen, as it would with a short answer.
        assertThat(added).isEqualTo(copy.rows().count());
      }
      sandbox.merge(eventsOf(march(19)).get(0).distinctId(), "member");
      clock.advance(Duration.ofDays(1));
    }
  }
}
