package io.github.sparkmixpanel;

import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static io.github.sparkmixpanel.testing.DuckDbFiles.query;
import static io.github.sparkmixpanel.testing.Exports.events;
import static io.github.sparkmixpanel.testing.Exports.json;
import static io.github.sparkmixpanel.testing.Exports.reply;
import static io.github.sparkmixpanel.testing.MockMixpanel.field;
import static io.github.sparkmixpanel.testing.MockMixpanel.parameter;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.github.sparkmixpanel.error.AuthenticationException;
import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.error.DatabaseNotFoundException;
import io.github.sparkmixpanel.error.StorageException;
import io.github.sparkmixpanel.error.TableExistsException;
import io.github.sparkmixpanel.error.TableNotFoundException;
import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.testing.MockMixpanel;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class WorkspaceTest {
  private static final Fetch THREE_DAYS =
      Fetch.into("jan")
          .from("2026-01-01")
          .to("2026-01-03")
          .option("chunk_days", 1)
          .option("max_retries", 0);

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @TempDir Path folder;

  @Test
  void goodChunksAreKeptAndAnAppendCompletesTheTable() {
    answerEachDayExcept("2026-01-02");
    List<FetchProgress> progress = new ArrayList<>();
    try (Workspace workspace = builder().inMemory().open()) {
      FetchResult result =
          workspace.fetchEvents(THREE_DAYS.events("Buy").onProgress(progress::add));

      assertThat(result.rows()).isEqualTo(2);
      assertThat(result.filters())
          .containsEntry("from_date", "2026-01-01")
          .containsEntry("events", "[\"Buy\"]");
      assertThat(result.succeeded())
          .map(FetchPart::label)
          .containsExactly("2026-01-01 to 2026-01-01", "2026-01-03 to 2026-01-03");
      assertThat(progress)
          .map(step -> step.done() + "/" + step.total())
          .containsExactly("1/3", "2/3", "3/3");
      assertThatThrownBy(result::orThrow).isInstanceOf(TransferException.class);
      assertThat(workspace.sql("FROM jan").column("insert_id"))
          .containsExactlyInAnyOrder("i1", "i3");

      answerEachDayExcept("none");
      FetchPart failed = result.failed().get(0);
      workspace
          .fetchEvents(THREE_DAYS.from(failed.fromDate().get()).to(failed.toDate().get()).append())
          .orThrow();
      assertThat(workspace.sqlScalar("SELECT count(*) FROM jan")).isEqualTo(3L);
      assertThat(mixpanel.requests()).hasSize(4);
      assertThat(workspace.fetchEvents(THREE_DAYS.append()))
          .extracting("rows", "skippedRows")
          .containsExactly(0L, 3L);
    }
  }

  @Test
  void aReplaceThatPartlyFailsKeepsTheOldTableAndStopsAsking() {
    answerEachDayExcept("2026-01-02");
    try (Workspace workspace = builder().inMemory().open()) {
      workspace.sql("CREATE TABLE jan AS SELECT 'old' AS v");

      FetchResult result = workspace.fetchEvents(THREE_DAYS.option("max_workers", 1).replace());

      assertThat(result.isComplete()).isFalse();
      assertThat(result.rows()).isZero();
      assertThat(workspace.sqlScalar("FROM jan")).isEqualTo("old");
      assertThat(mixpanel.requests()).hasSize(2);
      assertThatThrownBy(() -> workspace.fetchEvents(THREE_DAYS))
          .isInstanceOf(TableExistsException.class);
    }
  }

  @Test
  void anInterruptAfterTheLastDownloadStoresNothing() {
    answerEachDayExcept("none");
    Fetch oneDay =
        THREE_DAYS.to("2026-01-01").onProgress(step -> Thread.currentThread().interrupt());
    try (Workspace workspace = builder().ephemeral().open()) {
      assertThatThrownBy(() -> workspace.fetchEvents(oneDay))
          .isInstanceOf(CancelledException.class);
      assertThatThrownBy(() -> workspace.sql("SELECT sum(range) FROM range(1000000000000000)"))
          .isInstanceOf(CancelledException.class);

      assertThat(Thread.interrupted()).isTrue();
      assertThat(workspace.tables()).isEmpty();
    }
  }

  @Test
  void wrongCredentialsThrowAfterOneRequest() {
    mixpanel.answer(status(401));
    try (Workspace workspace = builder().inMemory().open()) {
      assertThatThrownBy(() -> workspace.fetchEvents(THREE_DAYS.option("max_workers", 1)))
          .isInstanceOf(AuthenticationException.class);
      assertThat(mixpanel.requests()).hasSize(1);
      assertThat(workspace.tables()).isEmpty();
    }
  }

  @Test
  void profilesAreFetchedPageByPage() {
    AtomicBoolean broken = new AtomicBoolean(true);
    mixpanel.answer(
        request -> {
          int page = Integer.parseInt(Objects.toString(field(request, "page"), "0"));
          String results =
              page < 3 ? "{'$distinct_id':'u" + page + "','$properties':{'n':" + page + "}}" : "";
          return page == 1 && broken.get()
              ? status(500)
              : reply(
                  json("{'session_id':'s','page_size':1,'total':3,'results':[" + results + "]}"));
        });
    Fetch fetch = Fetch.all().option("max_retries", 0).option("columns", "n INT").append();
    try (Workspace workspace = builder().inMemory().open()) {
      assertThat(workspace.fetchProfiles(fetch).failed())
          .map(FetchPart::label)
          .containsExactly("page 1");
      broken.set(false);

      assertThat(workspace.fetchProfiles(fetch).orThrow().rows()).isEqualTo(1);
      assertThat(workspace.sql("FROM profiles ORDER BY n").column("n")).containsExactly(0, 1, 2);
      assertThat(workspace.tables())
          .extracting("name", "type", "rowCount")
          .containsExactly(tuple("profiles", "profiles", 3L));
      assertThat(workspace.streamProfiles(Fetch.all()).map(row -> row.getString(0)))
          .containsExactlyInAnyOrder("u0", "u1", "u2");
    }
  }

  @Test
  void streamingAsksOnlyForWhatIsRead() {
    answerEachDayExcept("none");
    try (Workspace workspace = builder().inMemory().open();
        Stream<Row> events = workspace.streamEvents(THREE_DAYS)) {
      assertThat(events.limit(2).map(row -> row.<String>getAs("insert_id")))
          .containsExactly("i1", "i2");
      assertThat(mixpanel.requests()).hasSize(2);
    }
  }

  @Test
  void streamingNeverOpensTheDatabase() {
    answerEachDayExcept("none");
    Path file = folder.resolve("unused.db");
    try (Workspace workspace = builder().path(file).open();
        Stream<Row> events = workspace.streamEvents(THREE_DAYS)) {
      assertThat(events).hasSize(3);
      assertThat(workspace.path()).contains(file);
      assertThat(file).doesNotExist();
    }
  }

  @Test
  void tablesAreListedWithTheirRows() {
    try (Workspace workspace = withTwoTables()) {
      assertThat(workspace.tables())
          .extracting("name", "type", "rowCount", "toDate")
          .containsExactly(
              tuple("jan", "events", 3L, Optional.of(LocalDate.of(2026, 1, 3))),
              tuple("mine", "other", 0L, Optional.empty()));
      assertThat(workspace.schema("jan")).contains(new ColumnInfo("properties", "JSON"));
    }
  }

  @Test
  void sparkReadsTheFileOfAnOpenWorkspace() {
    try (Workspace workspace = withTwoTables()) {
      assertThat(
              spark()
                  .read()
                  .format("duckdb")
                  .option("table", "jan")
                  .load(workspace.path().orElseThrow().toString())
                  .count())
          .isEqualTo(3);
    }
  }

  @Test
  void aDropThatNamesAMissingTableDropsNone() {
    try (Workspace workspace = withTwoTables()) {
      assertThatThrownBy(() -> workspace.drop("mine", "nope"))
          .isInstanceOf(TableNotFoundException.class);
      assertThat(workspace.tables()).hasSize(2);
    }
  }

  @Test
  void dropAllLeavesNoRecords() {
    try (Workspace workspace = withTwoTables()) {
      workspace.dropAll();

      assertThat(workspace.tables()).isEmpty();
    }
    assertThat(query(folder.resolve("shop.db"), "FROM _metadata")).isEmpty();
  }

  @Test
  void sqlGivesPlainJavaValues() {
    try (Workspace workspace = builder().inMemory().open()) {
      // This time does not exist in the zone that the tests run in.
      SqlResult result =
          workspace.sql(
              "SELECT TIMESTAMP '1986-01-01 00:05', '{}'::JSON, [{'a': ?}], NULL", "it's");

      assertThat(result.rows().get(0))
          .containsExactly(
              LocalDateTime.of(1986, 1, 1, 0, 5), "{}", List.of(Map.of("a", "it's")), null);
      assertThatThrownBy(() -> workspace.sqlScalar("SELECT 1, 2"))
          .hasMessageContaining("one row of one column");
      assertThatThrownBy(() -> workspace.sql("SELEKT")).isInstanceOf(StorageException.class);
    }
  }

  @Test
  void anEphemeralFileGoesOnClose() {
    Workspace workspace = builder().ephemeral().open();
    Path file = workspace.path().orElseThrow();
    assertThat(file).exists();

    workspace.close();

    assertThat(file.getParent()).doesNotExist();
    assertThatThrownBy(workspace::tables).hasMessageContaining("closed");
  }

  @Test
  void aReadOnlyWorkspaceChangesNothingEvenBesideAWriter() {
    try (Workspace writer = builder().open();
        Workspace reader = builder().readOnly().open()) {
      writer.sql("CREATE OR REPLACE TABLE t AS SELECT 1");

      assertThat(reader.path().orElseThrow().toString())
          .endsWith(".mp/data/" + mixpanel.project() + ".db");
      assertThatThrownBy(() -> reader.sql("DELETE FROM t")).hasMessageContaining("read-only");
      assertThatThrownBy(() -> reader.fetchEvents(THREE_DAYS)).hasMessageContaining("read-only");
      assertThat(reader.sqlScalar("FROM t")).isEqualTo(1);
    }
    try (Workspace missing = builder().path(folder.resolve("none.db")).readOnly().open()) {
      assertThatThrownBy(missing::tables).isInstanceOf(DatabaseNotFoundException.class);
    }
  }

  private Workspace.Builder builder() {
    return Workspace.builder().spark(spark()).options(mixpanel.connection());
  }

  /** Day N holds event N; the broken day sends a row before it breaks. */
  private void answerEachDayExcept(String brokenDay) {
    mixpanel.answer(
        request -> {
          String day = parameter(request, "from_date");
          return reply(
              events(LocalDate.parse(day).getDayOfMonth())
                  + (day.equals(brokenDay) ? "terminated early" : ""));
        });
  }

  private Workspace withTwoTables() {
    answerEachDayExcept("none");
    Workspace workspace = builder().path(folder.resolve("shop.db")).open();
    workspace.fetchEvents(THREE_DAYS).orThrow();
    workspace.sql("CREATE TABLE mine (a INTEGER)");
    return workspace;
  }
}
