package io.github.sparkmixpanel.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What a sync promises besides for a Delta or an Iceberg table. */
@Tag("lake")
abstract class LakeContract extends SyncScene {
  /** Returns how many rows the commits after this version have added, changed or deleted. */
  abstract long changesSince(long version);

  /** Returns how many data files a query has to open. */
  abstract long filesOpenedBy(Dataset<Row> query);

  @Test
  void onlyChangedRowsAreWritten() {
    copy.spark()
        .conf()
        .set("spark.databricks.delta.properties.defaults.enableChangeDataFeed", "true");
    firstSync();
    long version = copy.version();
    clock.advance(Duration.ofMillis(1));

    sync().orThrow();
    assertThat(changesSince(version)).isZero();

    delete(march(3), 2);
    sync().orThrow();
    assertThat(changesSince(version)).isEqualTo(2);
  }

  @Test
  void aQueryOfOneWeekOpensSevenFiles() {
    firstSync();

    assertThat(
            filesOpenedBy(
                copy.rows()
                    .where(
                        "event_time >= '2025-03-03 00:00:00Z' AND event_time < '2025-03-10 00:00:00Z'")))
        .isEqualTo(7);
  }

  @Test
  void aReportFindsTheDateColumnByItself() {
    firstSync();

    Dataset<Row> report =
        copy.spark()
            .read()
            .format("mixpanel")
            .options(
                Map.of(
                    "source",
                    copy.name(),
                    "events",
                    "Page View",
                    "mode",
                    "total",
                    "from_date",
                    "2025-03-03",
                    "to_date",
                    "2025-03-09",
                    "identities_source",
                    "none"))
            .load("insights");

    assertThat(report.queryExecution().executedPlan().toString())
        .contains("by its column event_date");
    assertThat(report.head().<Double>getAs("count"))
        .isEqualTo(
            (double)
                truth(march(3), march(9))
                    .filter(event -> event.name().equals("Page View"))
                    .count());
  }

  @Test
  void aMergeThatARestoreTookBackArrivesAgainWithoutARecheck() {
    firstSync();
    long version = copy.version();
    sandbox.merge(eventsOf(march(2)).get(0).distinctId(), "member");
    sync().orThrow();
    copy.restore(version);

    // Delta sets the sync's state back with the rows, so there the day only waits for its turn.
    sync(sync -> kind() == Copy.Kind.DELTA ? sync : sync.option("recheck_days", 0)).orThrow();

    assertEqualsTheTruth();
  }

  @Test
  void aColumnThatARestoreEmptiedIsFilledAgain() {
    firstSync();
    long version = copy.version();
    forgetBefore(march(15));
    sync(sync -> sync.option("columns", "plan STRING")).orThrow();
    copy.restore(version);

    sync(sync -> sync.option("columns", "plan STRING")).orThrow();

    assertThat(copy.rows().where("plan IS NULL").count()).isZero();
  }

  @Test
  void aColumnOfTheUsersOwnIsNeverOverwritten() {
    firstSync();
    copy.execute("ALTER TABLE %s ADD COLUMN note STRING");

    assertThatThrownBy(this::sync)
        .hasMessageContaining("the column 'note', which the sync does not fill");
    assertThat(sandbox.requests()).hasSize(1);
  }

  @Test
  void aRunLeavesNothingInTheSession() {
    firstSync();
    delete(march(3), 1);

    sync(sync -> sync.option("columns", "plan STRING")).orThrow();

    assertThat(copy.spark().sql("SHOW VIEWS").collectAsList()).isEmpty();
    assertThat(copy.spark().sql("SHOW USER FUNCTIONS 'mixpanel*'").collectAsList()).isEmpty();
  }

  @Test
  void aNewerFormatIsRefused() {
    sync(sync -> sync.from(march(20))).orThrow();
    copy.execute("ALTER TABLE %s SET TBLPROPERTIES ('mixpanel.sync.version' = '2')");

    assertThatThrownBy(this::sync).hasMessageContaining("from a newer spark-mixpanel");
  }
}
