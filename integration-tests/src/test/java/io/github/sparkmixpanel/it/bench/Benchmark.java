package io.github.sparkmixpanel.it.bench;

import static io.github.sparkmixpanel.it.bench.Frames.digest;
import static io.github.sparkmixpanel.it.bench.Frames.drain;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;

import io.github.sparkmixpanel.it.LocalSpark;
import io.github.sparkmixpanel.sandbox.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/**
 * Run by {@code bin/benchmark}, and by no build. It fails only if rows disagree, never for a time.
 * The method is in docs/internals/performance.md.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class Benchmark {
  private static final Path ROOT = Path.of(System.getProperty("it.root")).normalize();
  private static final Path RESULTS = ROOT.resolve("integration-tests/target/benchmark");
  private static final String TYPED = "plan STRING, amount DOUBLE, items BIGINT";
  private static final String READ_JSON = "`spark.read.json`";

  private static final List<Race> RACES = new ArrayList<>();
  private static final List<String> NOTES = new ArrayList<>();

  @TempDir private static Path scratch;
  private static SparkSession spark;
  private static SeededExport export;
  private static Sandbox sandbox;
  private static Alternatives others;

  @BeforeAll
  static void prepare() throws IOException {
    spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", "false")
            .config("spark.sql.session.timeZone", "UTC")
            .config("spark.sql.warehouse.dir", scratch + "/warehouse")
            .config(
                "spark.sql.extensions",
                SyncRaces.FORMATS.contains("delta") ? LocalSpark.LAKE_EXTENSIONS : "")
            .getOrCreate();
    export = SeededExport.writeTo(Files.createDirectory(scratch.resolve("export")));
    sandbox = export.serve(1);
    others = new Alternatives(spark, export);
    long compressed = export.files().stream().mapToLong(file -> file.toFile().length()).sum();
    NOTES.add(
        "Spark %s. The export is %s MB, and %s MB in gzip."
            .formatted(spark.version(), others.gunzip() / 1_000_000, compressed / 1_000_000));
  }

  @AfterAll
  static void report() throws IOException {
    sandbox.close();
    Files.writeString(
        Files.createDirectories(RESULTS).resolve("performance.svg"), Chart.svg(RACES));
    Files.writeString(
        RESULTS.resolve("results.md"),
        "| Work | Connector | Against | Its time | Ratio |\n|---|---|---|---|---|\n"
            + RACES.stream().map(Race::row).collect(joining("\n", "", "\n\n"))
            + String.join("\n", NOTES)
            + "\n");
  }

  @Test
  @Order(1)
  void fiveColumns() throws Exception {
    race(
        "five columns",
        READ_JSON + " and `json_tuple`",
        () -> events(sandbox).drop("event_id"),
        others::fiveColumns);
  }

  @Test
  @Order(2)
  void gunzip() throws Exception {
    assertThat(events(sandbox).count()).isEqualTo(14L * SeededExport.EVENTS_A_DAY);
    RACES.add(
        Race.of(
            "five columns",
            "gunzip alone",
            () -> drain(events(sandbox).drop("event_id")),
            others::gunzip));
  }

  @Test
  @Order(3)
  void sixColumns() throws Exception {
    race("all six columns", READ_JSON + " and `sha2`", () -> events(sandbox), others::sixColumns);
  }

  @Test
  @Order(4)
  void typedColumns() throws Exception {
    race(
        "three typed columns",
        READ_JSON + " with a schema",
        () -> reader(sandbox).option("columns", TYPED).load().select("plan", "amount", "items"),
        () -> others.typedColumns(TYPED));
  }

  @Test
  @Order(5)
  void duckDb() throws Exception {
    Path ours = scratch.resolve("ours.db");
    Path theirs = scratch.resolve("theirs.db");
    RACES.add(
        Race.of(
            "into a DuckDB table",
            "DuckDB's `read_json`",
            () -> {
              Files.deleteIfExists(ours);
              events(sandbox)
                  .write()
                  .format("duckdb")
                  .option("table", "events")
                  .save(ours.toString());
            },
            () -> {
              Files.deleteIfExists(theirs);
              others.readJsonInto(theirs);
            }));
    assertThat(digest(table(ours).drop("event_id"))).isEqualTo(digest(table(theirs)));
  }

  @Test
  @Order(6)
  void tenTimesTheEvents() throws Exception {
    try (Sandbox tenfold = export.serve(10)) {
      assertThat(events(tenfold).count()).isEqualTo(10 * events(sandbox).count());
      RACES.add(
          Race.of(
              "ten times the events",
              "the usual size",
              () -> drain(events(tenfold)),
              () -> drain(events(sandbox))));
      NOTES.add(Frames.peakHeaps("the API", events(sandbox), events(tenfold)));
    }
  }

  @Test
  @Order(7)
  void slowDays() throws Exception {
    Fetches fetches = new Fetches(ROOT, scratch);
    RACES.add(
        new Race("90 slow days, 10 workers", "one worker", fetches.events(10), fetches.events(1)));
  }

  @Test
  @Order(8)
  void slowPages() throws Exception {
    Fetches fetches = new Fetches(ROOT, scratch);
    RACES.add(
        new Race(
            "50 slow pages, 5 workers", "one worker", fetches.profiles(5), fetches.profiles(1)));
  }

  @Test
  @Order(9)
  void smallFiles() throws Exception {
    RACES.add(new FileRaces(spark, export, scratch).smallFiles());
  }

  @Test
  @Order(10)
  void largeFile() throws Exception {
    RACES.add(new FileRaces(spark, export, scratch).largeFile());
  }

  @Test
  @Order(11)
  void map() throws Exception {
    assertThat(digest(propertiesAs("map").selectExpr("event_id", "properties.title")))
        .isEqualTo(
            digest(
                events(sandbox).selectExpr("event_id", "get_json_object(properties, '$.title')")));
    RACES.add(
        Frames.timed(
            "`properties` as a map", "as JSON", () -> propertiesAs("map"), () -> events(sandbox)));
  }

  @Test
  @Order(12)
  void variant() throws Exception {
    assumeThat(spark.version()).doesNotStartWith("3.");
    Supplier<Dataset<Row>> parsed =
        () -> events(sandbox).withColumn("properties", functions.expr("parse_json(properties)"));
    assertThat(digest(propertiesAs("variant").selectExpr("to_json(properties)")))
        .isEqualTo(digest(parsed.get().selectExpr("to_json(properties)")));
    RACES.add(
        Frames.timed(
            "`properties` as a variant",
            "as JSON",
            () -> propertiesAs("variant"),
            () -> events(sandbox)));
    RACES.add(
        Frames.timed(
            "`properties` as a variant", "`parse_json`", () -> propertiesAs("variant"), parsed));
  }

  @Test
  @Order(13)
  void countOfProfiles() throws Exception {
    try (Sandbox shop = Sandbox.builder().start()) {
      Dataset<Row> profiles =
          spark.read().format("mixpanel").options(shop.options()).load("profiles");
      assertThat(profiles.count()).isEqualTo(shop.profiles().count());
      NOTES.add(
          "A count of %s profiles takes %s request."
              .formatted(shop.profiles().count(), shop.requests().size()));
    }
  }

  @Test
  @Order(14)
  void fromDuckDb() throws Exception {
    DuckDbRaces stored = new DuckDbRaces(spark, scratch, () -> events(sandbox));
    RACES.add(stored.wholeTable());
    RACES.add(stored.groupBy());
  }

  @Test
  @Order(15)
  void heapOfFilesAndDuckDb() throws Exception {
    NOTES.add(new FileRaces(spark, export, scratch).heapOfSmallFiles());
    NOTES.add(new DuckDbRaces(spark, scratch, () -> events(sandbox)).peakHeaps());
  }

  @Test
  @Order(16)
  void reports() throws Exception {
    RACES.addAll(new ReportRaces(spark, scratch).againstSql());
  }

  @Test
  @Order(16)
  void segments() throws Exception {
    ReportRaces races = new ReportRaces(spark, scratch);
    RACES.addAll(races.againstGroupBy(100_000));
    RACES.addAll(races.againstGroupBy(1_000_000));
  }

  @Test
  @Order(17)
  void tenTimesTheFunnel() throws Exception {
    RACES.add(new ReportRaces(spark, scratch).tenfold());
  }

  @Test
  @Order(18)
  void write() throws Exception {
    try (WriteRaces writes = new WriteRaces(events(sandbox), scratch)) {
      Race race = writes.againstJson();
      RACES.add(race);
      RACES.add(writes.againstPeer(race.ours(), ROOT, export.files()));
    }
  }

  @Test
  @Order(19)
  void sync() throws Exception {
    for (String format : SyncRaces.FORMATS) {
      RACES.add(new SyncRaces(spark, format, export, scratch).againstAppend());
    }
  }

  @Test
  @Order(20)
  void heapOfSync() throws Exception {
    for (String format : SyncRaces.FORMATS) {
      NOTES.add(new SyncRaces(spark, format, export, scratch).peakHeaps());
    }
  }

  @Test
  @Order(21)
  void command() throws Exception {
    try (CommandRaces command = new CommandRaces(ROOT, scratch)) {
      RACES.add(command.localFunnel());
      RACES.add(command.nightlySync());
      NOTES.add(command.heapOfLocalFunnel());
    }
  }

  private static void race(
      String work, String against, Supplier<Dataset<Row>> ours, Supplier<Dataset<Row>> theirs)
      throws Exception {
    RACES.add(Frames.race(work, against, ours, theirs));
  }

  private static Dataset<Row> propertiesAs(String type) {
    return reader(sandbox).option("properties_type", type).load();
  }

  private static Dataset<Row> table(Path database) {
    return spark.read().format("duckdb").option("table", "events").load(database.toString());
  }

  private static Dataset<Row> events(Sandbox from) {
    return reader(from).load();
  }

  private static DataFrameReader reader(Sandbox from) {
    return spark
        .read()
        .format("mixpanel")
        .options(from.options())
        .option("from_date", "" + SeededExport.FROM)
        .option("to_date", "" + SeededExport.TO);
  }
}
