package io.github.sparkmixpanel.it.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Races computed reports against hand-written SQL, over events in Parquet that hold no copies. */
final class ReportRaces {
  private static final int EVENTS = 5_000_000;
  private static final String IN_RANGE = "event_time >= '2025-03-01' AND event_time < '2025-03-31'";

  private static final String FUNNEL =
      """
      WITH one AS (SELECT distinct_id, min(event_time) AS t1 FROM usual WHERE event_name = 'View' AND %s GROUP BY distinct_id),
      two AS (
        SELECT one.distinct_id, t1, min(e.event_time) AS t2 FROM one LEFT JOIN usual e
        ON e.distinct_id = one.distinct_id AND e.event_name = 'Cart' AND e.event_time > t1 AND e.event_time < t1 + INTERVAL 7 DAYS
        GROUP BY one.distinct_id, t1),
      three AS (
        SELECT two.distinct_id, t1, t2, min(e.event_time) AS t3 FROM two LEFT JOIN usual e
        ON e.distinct_id = two.distinct_id AND e.event_name = 'Buy' AND e.event_time > t2 AND e.event_time < t1 + INTERVAL 7 DAYS
        GROUP BY two.distinct_id, t1, t2)
      SELECT stack(3, 1, double(count(t1)), 2, double(count(t2)), 3, double(count(t3))) FROM three""";

  private static final String RETENTION =
      """
      WITH born AS (
        SELECT distinct_id, date(date_trunc('week', event_time)) AS cohort, min(event_time) AS birth FROM usual
        WHERE event_name = 'Cart' AND %s GROUP BY ALL)
      SELECT cohort, int((bigint(e.event_time) - bigint(birth)) DIV 604800) AS bucket, double(count(DISTINCT born.distinct_id))
      FROM born JOIN usual e ON e.distinct_id = born.distinct_id AND e.event_name = 'View' AND e.event_time > birth
      GROUP BY ALL""";

  private static final String DAU =
      "SELECT date(event_time), double(count(DISTINCT distinct_id)) FROM usual WHERE event_name = 'View' AND %s GROUP BY ALL";

  private final SparkSession spark;
  private final Path folder;

  ReportRaces(SparkSession spark, Path folder) {
    this.spark = spark;
    this.folder = folder;
    write("usual", EVENTS);
  }

  List<Race> againstSql() throws Exception {
    return List.of(
        race("a funnel of three steps", () -> funnel("usual"), FUNNEL),
        race(
            "weekly retention",
            () ->
                read("usual")
                    .option("born_event", "Cart")
                    .option("return_event", "View")
                    .option("retention_unit", "week")
                    .load("retention")
                    .where("count > 0")
                    .select("cohort_date", "bucket", "count"),
            RETENTION),
        race(
            "daily active users",
            () ->
                read("usual")
                    .option("events", "View")
                    .option("math", "dau")
                    .load("insights")
                    .select("date", "count"),
            DAU));
  }

  /** A million events of 200,000 users, in so many segments. */
  List<Race> againstGroupBy(int segments) throws Exception {
    String path = folder.resolve(UUID.randomUUID().toString()).toString();
    spark
        .range(0, 1_000_000, 1, 2)
        .selectExpr(
            "'View' AS event_name",
            "timestamp_seconds(1740787200 + 2 * id) AS event_time",
            "concat('user-', pmod(xxhash64(id), 200000)) AS distinct_id",
            "hex(id) AS insert_id",
            "concat('sku-', id %% %s) AS sku".formatted(segments))
        .write()
        .parquet(path);
    spark.read().parquet(path).createOrReplaceTempView("wide");
    Supplier<DataFrameReader> bySku = () -> read("wide").option("group_by", "sku");
    Supplier<DataFrameReader> insights =
        () -> bySku.get().option("events", "View").option("mode", "total");
    String ofUsers = "SELECT sku, double(count(DISTINCT distinct_id)) FROM wide GROUP BY sku";
    String size = String.format(Locale.ROOT, " in %,d segments", segments);
    return List.of(
        Frames.race(
            "totals" + size,
            "`GROUP BY`",
            () -> insights.get().load("insights").select("sku", "count"),
            () -> spark.sql("SELECT sku, double(count(*)) FROM wide GROUP BY sku")),
        Frames.race(
            "uniques" + size,
            "`GROUP BY`",
            () -> insights.get().option("math", "unique").load("insights").select("sku", "count"),
            () -> spark.sql(ofUsers)),
        Frames.race(
            "a funnel" + size,
            "`GROUP BY` of its first step",
            () ->
                bySku
                    .get()
                    .option("steps", "View, Buy")
                    .option("holding_constant", "sku")
                    .load("funnel")
                    .where("step = 1")
                    .select("sku", "count"),
            () -> spark.sql(ofUsers)));
  }

  Race tenfold() throws Exception {
    write("tenfold", 10 * EVENTS);
    return Frames.timed(
        "a funnel of ten times the events",
        "the usual size",
        () -> funnel("tenfold"),
        () -> funnel("usual"));
  }

  private Race race(String work, Supplier<Dataset<Row>> ours, String sql) throws Exception {
    return Frames.race(work, "hand-written SQL", ours, () -> spark.sql(sql.formatted(IN_RANGE)));
  }

  private Dataset<Row> funnel(String source) {
    return read(source)
        .option("steps", "View, Cart, Buy")
        .option("conversion_window", 7)
        .load("funnel")
        .select("step", "count");
  }

  private DataFrameReader read(String source) {
    return spark
        .read()
        .format("mixpanel")
        .option("source", source)
        .option("from_date", "2025-03-01")
        .option("to_date", "2025-03-30");
  }

  /**
   * A user has 25 events on average. Each name has its own seconds, so that the grace never
   * matters.
   */
  private void write(String view, int events) {
    String path = folder.resolve(UUID.randomUUID().toString()).toString();
    spark
        .range(0, events, 1, events / 625_000)
        .selectExpr(
            "id",
            "element_at(array(0, 0, 0, 0, 0, 1, 1, 2, 3, 3), int(pmod(xxhash64(id, 1), 10)) + 1) AS kind")
        .selectExpr(
            "element_at(array('View', 'Cart', 'Buy', 'Search'), kind + 1) AS event_name",
            "timestamp_seconds(1740787200 + pmod(xxhash64(id, 2), 30 * 4320) * 20 + 5 * kind) AS event_time",
            "concat('user-', pmod(xxhash64(id, 3), %s)) AS distinct_id".formatted(events / 25),
            "hex(xxhash64(id, 4)) AS insert_id",
            "to_json(named_struct('amount', id % 100)) AS properties")
        .write()
        .parquet(path);
    spark.read().parquet(path).createOrReplaceTempView(view);
  }
}
