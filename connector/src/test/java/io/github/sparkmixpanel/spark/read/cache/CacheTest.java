package io.github.sparkmixpanel.spark.read.cache;

import static io.github.sparkmixpanel.testing.MockMixpanel.parameter;
import static io.github.sparkmixpanel.testing.Sparks.column;
import static io.github.sparkmixpanel.testing.Sparks.failureOf;
import static io.github.sparkmixpanel.testing.Sparks.metric;
import static io.github.sparkmixpanel.testing.Sparks.plan;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.testing.DailyEvents;
import io.github.sparkmixpanel.testing.Exports;
import io.github.sparkmixpanel.testing.Logs;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Sparks;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.GZIPInputStream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CacheTest {
  private static final LocalDate JANUARY = LocalDate.of(2026, 1, 1);

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final Logs logs = new Logs();
  @TempDir Path folder;

  @BeforeEach
  void serve() {
    mixpanel.answer(DailyEvents::answer);
  }

  /** The first release wrote these entries. Their HOST folder is this test's to name. */
  @Test
  void aCacheOfLayout1IsServedWithoutARequest() throws Exception {
    Path kept = Path.of(getClass().getResource("/cache-v1").toURI());
    Path host =
        Files.createDirectories(folder.resolve("v1"))
            .resolve(mixpanel.url().replace("http://", "").replace(':', '_'));
    try (Stream<Path> entries = Files.walk(kept)) {
      for (Path entry : entries.toList()) {
        Files.copy(entry, host.resolve(kept.relativize(entry)));
      }
    }

    assertRows(january(2, 9).option("project_id", "12345").load(), 2, 9);
    assertThat(
            column(
                january(11, 12)
                    .option("project_id", "12345")
                    .option("events", "Buy")
                    .option("where", "true")
                    .load(),
                "insert_id"))
        .containsExactly("2026-01-11 Buy", "2026-01-12 Buy");
    assertRows(
        Sparks.spark()
            .read()
            .format("mixpanel")
            .option("base_url", mixpanel.url())
            .option("api_secret", "made-up")
            .option("cache_dir", folder.toString())
            .option("from_date", "2026-01-01")
            .option("to_date", "2026-01-02")
            .load(),
        1,
        2);
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void onlyDaysNotYetHeldAreFetched() {
    Dataset<Row> first = january(5, 14).load();
    assertThat(plan(first)).contains("days cached: 0 of 10", "requests: 2");
    assertRows(first, 5, 14);
    assertRows(first, 5, 14);

    Dataset<Row> wider = january(3, 16).option("chunk_days", "3").load();
    assertThat(plan(wider)).contains("days cached: 10 of 14", "requests: 2");
    assertRows(wider, 3, 16);
    assertThat(metric(wider, "cachedDays")).isEqualTo(10);
    assertRows(january(7, 15).load(), 7, 15);

    assertThat(DailyEvents.requested(mixpanel))
        .containsExactly(
            "2026-01-03 to 2026-01-04",
            "2026-01-05 to 2026-01-11",
            "2026-01-12 to 2026-01-14",
            "2026-01-15 to 2026-01-16");
  }

  @Test
  void aRerunFetchesOnlyWhatBrokeAndNoBrokenDownloadIsKept() {
    mixpanel.answer(
        request ->
            parameter(request, "from_date").endsWith("08")
                ? Exports.reply(Exports.events(1) + "terminated early")
                : DailyEvents.answer(request));
    assertThat(
            failureOf(
                () ->
                    january(1, 10)
                        .option("max_retries", "0")
                        .option("max_workers", "1")
                        .option("chunk_days", "7")
                        .load()
                        .count()))
        .isInstanceOf(TransferException.class);
    assertThat(files()).hasSize(1);

    mixpanel.answer(DailyEvents::answer);
    assertRows(january(1, 10).load(), 1, 10);

    assertThat(mixpanel.parameters("from_date"))
        .containsExactly("2026-01-01", "2026-01-08", "2026-01-08");
  }

  @Test
  void aWiderEntryServesANarrowerQueryButNotTheReverse() {
    assertThat(january(1, 2).option("events", "Buy").load().count()).isEqualTo(2);
    assertRows(january(1, 2).load(), 1, 2);
    assertThat(mixpanel.requests()).hasSize(2);

    assertThat(column(january(1, 1).option("events", "View").load(), "insert_id"))
        .containsExactly("2026-01-01 View");
    assertThat(
            january(1, 2)
                .option("columns", "n INT")
                .load()
                .where("event_name = 'View' AND n > 0")
                .count())
        .isEqualTo(2);
    assertThat(january(1, 9).load().takeAsList(3)).hasSize(3);
    assertThat(mixpanel.requests()).hasSize(2);

    january(1, 2).option("where", "true").load().count();
    january(1, 2).option("project_id", "7").load().count();
    assertThat(mixpanel.requests()).hasSize(4);
  }

  @Test
  void aDownloadThatALimitCutIsNotKept() {
    assertThat(january(1, 5).load().takeAsList(2)).hasSize(2);

    assertThat(files()).isEmpty();
  }

  @Test
  void recentDaysExpireAndOlderOnesDoNot() {
    LocalDate today = LocalDate.now(ZoneOffset.UTC);
    Supplier<DataFrameReader> lately =
        () -> between(today.minusDays(6), today).option("lookback_days", "2");

    lately.get().load().count();
    lately.get().load().count();
    assertThat(mixpanel.requests()).hasSize(1);
    assertThat(column(lately.get().option("cache_ttl", "0s").load(), "insert_id"))
        .containsExactlyInAnyOrderElementsOf(DailyEvents.ids(today.minusDays(6), today));

    assertThat(mixpanel.parameters("from_date"))
        .containsExactly("" + today.minusDays(6), "" + today.minusDays(2));
  }

  @Test
  void refreshFetchesOnceForItsLoadAndTheNewestEntryWins() {
    january(1, 1).load().count();
    mixpanel.answer(Exports.reply(Exports.events(7)));

    Dataset<Row> refreshed = january(1, 1).option("refresh", "true").load();
    refreshed.count();

    assertThat(column(refreshed, "insert_id")).containsExactly("i7");
    assertThat(column(january(1, 1).load(), "insert_id")).containsExactly("i7");
    assertThat(mixpanel.requests()).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cut", "emptied", "flipped", "swapped"})
  void aDamagedEntryIsFetchedAgainWithNoRowRepeated(String damage) throws IOException {
    january(1, 20).option("chunk_days", "20").load().count();
    Path entry = files().get(0);
    byte[] bytes = Files.readAllBytes(entry);
    bytes[bytes.length - 20] ^= (byte) (damage.equals("flipped") ? 1 : 0);
    Files.write(
        entry,
        switch (damage) {
          case "cut" -> Exports.dropLast(bytes, 30);
          case "emptied" -> new byte[0];
          case "swapped" -> Exports.gzip(Exports.events(1));
          default -> bytes;
        });

    assertRows(january(1, 20).load(), 1, 20);
    assertRows(january(1, 20).load(), 1, 20);

    assertThat(mixpanel.requests()).hasSize(2);
    assertThat(files()).hasSize(1).doesNotContain(entry);
    assertThat(logs.lines()).anyMatch(line -> line.contains("damaged"));
  }

  @Test
  void anEntryWhoseTimesStrayOutsideItsDatesIsNeverCutByDay() {
    mixpanel.answer(Exports.reply(Exports.events(1)));

    assertThat(january(2, 3).load().count()).isEqualTo(1);
    assertThat(january(2, 3).load().count()).isEqualTo(1);
    assertThat(plan(january(2, 2).load())).contains("days cached: 0 of 1");
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void twoJobsShareAFolder() {
    mixpanel.answer(request -> DailyEvents.answer(request).withFixedDelay(400));

    Stream.of(january(1, 10).load(), january(4, 12).load())
        .map(read -> CompletableFuture.supplyAsync(() -> spark().version() + read.count()))
        .toList()
        .forEach(CompletableFuture::join);
    int sent = mixpanel.requests().size();

    assertRows(january(1, 12).load(), 1, 12);
    assertThat(mixpanel.requests()).hasSize(sent);
  }

  @Test
  void theLayoutIsAsDocumented() throws IOException {
    String where = "properties[\"a\"] == \"../b\"";

    january(1, 1).option("events", "View, Buy").option("where", where).load().count();

    assertThat(files())
        .map(file -> folder.relativize(file).toString())
        .singleElement()
        .asString()
        .matches(
            "v1/127.0.0.1_\\d+/"
                + mixpanel.project()
                + "/e4318c8efcb9c296989f31b0e044be76/2026-01-01_2026-01-01_\\d{13}_days_[0-9a-f]{8}.jsonl.gz");
    try (InputStream lines = new GZIPInputStream(Files.newInputStream(files().get(0)))) {
      assertThat(new String(lines.readAllBytes(), UTF_8))
          .hasLineCount(2)
          .startsWith("{\"event\":\"Buy\"");
    }
  }

  @Test
  void aProjectSecretNamesItsFolderOnlyByAHash() {
    spark()
        .read()
        .format("mixpanel")
        .option("base_url", mixpanel.url())
        .option("api_secret", MockMixpanel.SECRET)
        .option("cache_dir", folder.toString())
        .options(Map.of("from_date", "2026-01-01", "to_date", "2026-01-01"))
        .load()
        .count();

    assertThat(files())
        .singleElement()
        .asString()
        .contains("/project-9bd8738bd94665d5500e945c48567793/all/");
  }

  @Test
  void anEntryOfLayoutVersion1IsRead() throws IOException {
    entryOfVersion1(1_770_000_000_001L);

    assertThat(column(january(1, 2).load(), "insert_id"))
        .containsExactlyInAnyOrder("i5", "2026-01-02 Buy", "2026-01-02 View");
  }

  @Test
  void aDownloadTidiesWhatNoReadCanUse() throws IOException {
    entryOfVersion1(1_770_000_000_001L);
    Path newer = entryOfVersion1(1_770_000_000_002L);
    Path litter =
        Files.setLastModifiedTime(
            Files.createFile(newer.resolveSibling("_writing-1")), FileTime.fromMillis(0));

    assertThat(january(1, 2).load().count()).isEqualTo(3);

    assertThat(files()).hasSize(2).contains(newer).doesNotContain(litter);
  }

  private Path entryOfVersion1(long fetchedAt) throws IOException {
    String server = mixpanel.url().substring(7).replace(':', '_');
    Path all =
        Files.createDirectories(folder.resolve("v1/" + server + "/" + mixpanel.project() + "/all"));
    byte[] bytes = Exports.gzip(Exports.events(5));
    CRC32C checksum = new CRC32C();
    checksum.update(bytes);
    return Files.write(
        all.resolve(
            "2026-01-01_2026-01-01_%s_days_%08x.jsonl.gz"
                .formatted(fetchedAt, checksum.getValue())),
        bytes);
  }

  @Test
  void anUnusableFolderFailsAtLoad() throws IOException {
    Path file = Files.createFile(folder.resolve("file"));

    assertThat(failureOf(() -> january(1, 1).option("cache_dir", file.toString()).load()))
        .hasMessageContaining("'cache_dir'");
    assertThat(mixpanel.requests()).isEmpty();
  }

  private static void assertRows(Dataset<Row> read, int first, int last) {
    assertThat(column(read, "insert_id"))
        .containsExactlyInAnyOrderElementsOf(
            DailyEvents.ids(JANUARY.withDayOfMonth(first), JANUARY.withDayOfMonth(last)));
  }

  private DataFrameReader january(int first, int last) {
    return between(JANUARY.withDayOfMonth(first), JANUARY.withDayOfMonth(last));
  }

  private DataFrameReader between(LocalDate from, LocalDate to) {
    return mixpanel
        .read()
        .options(
            Map.of("cache_dir", folder.toString(), "from_date", "" + from, "to_date", "" + to));
  }

  private List<Path> files() {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
