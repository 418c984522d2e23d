package io.github.sparkmixpanel.spark.read.files;

import static io.github.sparkmixpanel.testing.Exports.events;
import static io.github.sparkmixpanel.testing.Sparks.failureOf;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.spark.session.SparkSettings;
import io.github.sparkmixpanel.support.io.Locations;
import io.github.sparkmixpanel.testing.DailyEvents;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.RemoteFiles;
import io.github.sparkmixpanel.testing.Sparks;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerEvent;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files on another file system than the local one. Python's tests have S3A itself. */
class ObjectStoresTest {
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @TempDir Path folder;

  @BeforeEach
  void save() throws IOException {
    Files.writeString(folder.resolve("a.json"), events(IntStream.range(0, 1000).toArray()));
  }

  @Test
  void aSplitNeverSeeksBack() {
    Sparks.withSettings(
        Map.of("spark.sql.files.maxPartitionBytes", "10000"),
        () -> assertThat(read("a.json").load().distinct().count()).isEqualTo(1000));
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "gzip", "snappy"})
  void aFailureOfTheStorageIsNotBlamedOnTheFile(String codec) {
    spark()
        .read()
        .text(folder + "/a.json")
        .write()
        .option("compression", codec)
        .text(folder + "/out");

    assertThat(failureOf(read("out").option("fs.remote.fails.after", 100).load()::count))
        .hasMessageContainingAll("storage failed", "503 Slow Down")
        .hasMessageNotContaining("whole");
  }

  @Test
  void theSourceFileKeepsContainerAndPort() {
    assertThat(
            Sparks.<String>column(
                read("a.json").load().select("source_file").distinct(), "source_file"))
        .containsExactly(remote("a.json"));
  }

  @ParameterizedTest
  @CsvSource({
    "gs://my_bucket/a, gs://my_bucket/a",
    "s3a://id:hunter2@lake/a, s3a://id@lake/a",
    "dbfs:/mnt/a, dbfs:/mnt/a",
    "file:///data/a, /data/a"
  })
  void aLocationKeepsAllButAPassword(URI location, String shown) {
    assertThat(Locations.describe(location)).isEqualTo(shown);
  }

  @Test
  void aComputedReportPassesTheSettingsOn() {
    Dataset<Row> report =
        read("a.json")
            .options(
                Map.of(
                    "engine",
                    "spark",
                    "events",
                    "Buy",
                    "mode",
                    "total",
                    "from_date",
                    "2026-01-01",
                    "to_date",
                    "2026-01-02"))
            .load("insights");

    assertThat(Sparks.<Double>column(report, "count")).containsExactly(1000.0);
  }

  @Test
  void theSettingsReachTheCache() {
    mixpanel.answer(DailyEvents::answer);
    DataFrameReader cached =
        mixpanel.readDay().options(RemoteFiles.OPTIONS).option("cache_dir", remote("cache"));

    assertThat(cached.load().count()).isEqualTo(cached.load().count());
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void aGlobFailsAtAStreamsLogThatItMayNotRead() throws IOException {
    Files.writeString(
        Files.createDirectories(folder.resolve("out/_spark_metadata")).resolve("0"), "v1");
    Files.writeString(folder.resolve("out/part-uncommitted.txt"), events(1));

    assertThatThrownBy(() -> read("out/*").option("fs.remote.denies", "_spark_metadata").load())
        .hasMessageContaining("403");
  }

  @Test
  void theSettingsReachTheRejectedRows() {
    spark()
        .sql("SELECT '' AS event_name, now() AS event_time, 'ann' AS distinct_id")
        .write()
        .format("mixpanel")
        .mode("append")
        .options(mixpanel.connection())
        .options(RemoteFiles.OPTIONS)
        .option("rejected_rows", "skip")
        .option("rejected_path", remote("rejected"))
        .save();

    assertThat(spark().read().json(folder + "/rejected").count()).isEqualTo(1);
  }

  @Test
  void aPlanHidesTheSettings() {
    SparkSession spark = spark().newSession();
    Dataset<Row> stream =
        spark
            .readStream()
            .format("mixpanel")
            .options(mixpanel.connection())
            .options(RemoteFiles.OPTIONS)
            .option("from_date", "today")
            .option("cache_dir", remote("cache"))
            .load();

    assertThat(SparkSettings.withActive(spark, () -> stream.queryExecution().analyzed().toString()))
        .doesNotContain(RemoteFiles.KEY);
  }

  @Test
  void theSessionCanGiveTheSettings() {
    SparkSession spark = spark().newSession();
    RemoteFiles.OPTIONS.forEach(
        (key, value) -> spark.conf().set("spark.datasource.mixpanel." + key, value));

    assertThat(spark.read().format("mixpanel").option("files", remote("a.json")).load().count())
        .isEqualTo(1000);
  }

  @Test
  void aWritesPlanHidesTheSettings() throws TimeoutException {
    SparkSession spark = spark().newSession();
    SparkSession.setActiveSession(spark);
    List<String> plans = new CopyOnWriteArrayList<>();
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onOtherEvent(SparkListenerEvent event) {
            plans.add(event.toString());
          }
        };
    spark.sparkContext().addSparkListener(listener);

    spark
        .sql("SELECT 'Buy' AS event_name, now() AS event_time, 'ann' AS distinct_id")
        .write()
        .format("mixpanel")
        .mode("append")
        .options(mixpanel.connection())
        .options(RemoteFiles.OPTIONS)
        .option("dry_run", true)
        .option("rejected_path", remote("rejected"))
        .save();
    spark.sparkContext().listenerBus().waitUntilEmpty();
    spark.sparkContext().removeSparkListener(listener);
    SparkSession.setActiveSession(spark());

    assertThat(plans)
        .anyMatch(plan -> plan.contains("fs.remote.account.key"))
        .noneMatch(plan -> plan.contains(RemoteFiles.KEY));
  }

  private String remote(String name) {
    return "remote://raw@localhost:9000" + folder + "/" + name;
  }

  private DataFrameReader read(String name) {
    return spark()
        .read()
        .format("mixpanel")
        .options(RemoteFiles.OPTIONS)
        .option("files", remote(name));
  }
}
