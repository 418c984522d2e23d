package io.github.sparkmixpanel.spark.read.duckdb;

import static io.github.sparkmixpanel.testing.DuckDbFiles.query;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static io.github.sparkmixpanel.testing.Sparks.withSettings;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever is pushed down to DuckDB, the rows are those that Spark computes from a plain copy. */
class SameAsSparkTest {
  private static final int QUERIES = Integer.getInteger("duckdb.queries", 40);

  /** Nothing is broadcast, so filters are taken as from a large table. Nothing is compiled. */
  private static final Map<String, String> SETTINGS =
      Map.of(
          "spark.sql.autoBroadcastJoinThreshold", "-1",
          "spark.sql.shuffle.partitions", "1",
          "spark.sql.codegen.wholeStage", "false",
          "spark.sql.codegen.factoryMode", "NO_CODEGEN");

  /** A column: its awkward values as DuckDB reads them, and literals for Spark. */
  private record Sample(String name, String type, String stored, String literals) {
    Sample(String name, String type, String values) {
      this(name, type, values, values);
    }
  }

  private static final String TEXTS = "'a'; 'A'; 'B'; ''; 'a '; 'é'; 'ｚ'; '😀'; 'a%'; 'ab'";
  private static final String FLOATS =
      "'NaN'; '-0.0'; '0.0'; 'Infinity'; '-Infinity'; '0.1'; '1e30'";
  private static final String TIMES =
      "'infinity'; '-infinity'; '2026-01-01 00:00:00.000001001'; '2026-01-01 00:00:00.000001002'; '1969-12-31'";
  private static final String TIME_LITERALS =
      "'9999-12-31 23:59:59.999999'; '0001-01-01'; '2026-01-01 00:00:00.000001'; '1969-12-31'";
  private static final List<Sample> SAMPLES =
      List.of(
          new Sample("flag", "BOOLEAN", "true; false"),
          new Sample("tiny", "TINYINT", "-128; 127; 0; 1"),
          new Sample("whole", "INTEGER", "2147483647; -2147483647; 3; 7; 8; 9; 10"),
          new Sample("big", "BIGINT", "1; 2; -5; 1000000007; 33333333333"),
          new Sample("wide", "BIGINT", "9007199254740993; 1; 3"),
          new Sample("edge", "BIGINT", "9223372036854775807; -9223372036854775807; 1"),
          new Sample("huge", "HUGEINT", "9" + "0".repeat(37) + "; -1; 18446744073709551616"),
          new Sample("money", "DECIMAL(12,2)", "9999999999.99; -0.01; 1.50; 0.00"),
          new Sample("single", "FLOAT", FLOATS),
          new Sample("dbl", "DOUBLE", FLOATS),
          new Sample("text", "VARCHAR", TEXTS),
          new Sample("folded", "VARCHAR COLLATE NOCASE", TEXTS),
          new Sample("choice", "ENUM('z', 'a', 'B')", "'z'; 'a'; 'B'", "'z'; 'a'; 'other'"),
          new Sample("doc", "JSON", "'{\"a\":1}'; '{\"a\": 1}'; 'null'; '10'; '9'"),
          new Sample("uid", "UUID", "'%sf'; 'f%s'".replace("%s", "0".repeat(31)), "'0'; 'f'"),
          new Sample("bytes", "BLOB", "'\\xFF'; 'a'; ''", "X'FF'; X'61'"),
          new Sample("day", "DATE", TIMES + "; '1582-10-10'", TIME_LITERALS + "; '1582-10-10'"),
          new Sample("time", "TIMESTAMP", TIMES + "; '12000-01-01'", TIME_LITERALS),
          new Sample("nanos", "TIMESTAMP_NS", TIMES, TIME_LITERALS));
  private static final List<String> NUMBERS =
      List.of("tiny", "whole", "big", "big", "wide", "edge", "huge", "money", "dbl");

  @TempDir private static Path folder;
  private final Random random = new Random(15);

  @BeforeAll
  static void createViews() {
    Random random = new Random(1);
    String rows =
        IntStream.range(0, 120)
            .mapToObj(
                id ->
                    SAMPLES.stream()
                        .map(sample -> pick(random, sample.stored + "; NULL"))
                        .collect(joining(", ", "INSERT INTO t VALUES (" + id + ", ", ");")))
            .collect(joining());
    String columns = SAMPLES.stream().map(s -> s.name + " " + s.type).collect(joining(", "));
    query(
        folder.resolve("t.db"),
        "CREATE TABLE t (id INT, " + columns + ")",
        "BEGIN;" + rows + "COMMIT");
    createViews("stored", "table", "t");
    createViews("queried", "query", "FROM t ORDER BY folded DESC, id LIMIT 90");
  }

  @Test
  void randomQueries() {
    List<String> plans = new ArrayList<>();
    for (int i = 0; i < QUERIES; i++) {
      String view = random.nextInt(4) == 0 ? "queried" : "stored";
      String where = random.nextInt(3) == 0 ? "" : " WHERE " + filter(2);
      String from = " FROM " + view + where;
      plans.add(
          switch (random.nextInt(6)) {
            case 0 -> compare("SELECT id, " + column() + from + " LIMIT 50", true);
            case 1 ->
                compare("SELECT id" + from + " ORDER BY " + order(column()) + ", id LIMIT 9", true);
            case 2 -> compare("SELECT " + aggregate() + ", " + aggregate() + from, true);
            case 3 ->
                compare(
                    "SELECT "
                        + column()
                        + ", count(*)"
                        + from
                        + " GROUP BY 1 ORDER BY 2 DESC, "
                        + order("1")
                        + " LIMIT 3",
                    true);
            default ->
                compare("SELECT " + column() + ", " + aggregate() + from + " GROUP BY 1", false);
          });
    }
    assertThat(String.join("", plans))
        .contains("where: ", "aggregates: ", "group by: ", "order by: ", "limit: ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          folded, sum(big), min(choice) FROM stored GROUP BY 1             | aggregates: [sum(big), min(choice)], group by: [folded]
          sum(whole), sum(money), avg(big), sum(DISTINCT big) FROM stored  | aggregates: [sum(whole), sum(money), avg(big), sum(DISTINCT big)]
          count(*), sum(big), avg(big), max(time) FROM stored WHERE id < 0 | LessThan(id,0)], aggregates: [count(*)
          count(*) FROM queried WHERE folded IN ('a', 'c', 'd', 'e', 'f', 'g', 'b') | aggregates: [count(*)]
          count(*) FROM queried WHERE folded LIKE 'a%' AND text != 'a\\0'  | aggregates: [count(*)]
          DISTINCT nanos FROM stored                                       | group by: [nanos]
          id FROM stored ORDER BY dbl DESC, id LIMIT 60 OFFSET 2           | order by: [dbl DESC NULLS LAST, id ASC NULLS FIRST], limit: 62
          """)
  void explainShowsWhatIsPushed(String query, String pushed) {
    assertThat(compare("SELECT " + query, false)).contains(pushed);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sum(edge)",
        "try_sum(edge)",
        "sum(huge)",
        "avg(wide)",
        "avg(money)",
        "sum(dbl)",
        "min(dbl)",
        "sum(if(coalesce(flag, false) AND id > 3, 1, 0))"
      })
  void whatCouldDifferIsLeftToSpark(String aggregate) {
    assertThat(compare("SELECT " + aggregate + " FROM stored", true))
        .doesNotContain("aggregates: ");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id FROM (SELECT id FROM stored LIMIT 5) OFFSET 3",
        "id FROM (SELECT id FROM stored ORDER BY id DESC LIMIT 5) OFFSET 3",
        "count(*) FROM (SELECT max(id) FROM stored)",
        "(SELECT count(*) FROM stored WHERE big = r.id) FROM range(4) r",
        "(SELECT coalesce(max(whole), 0) FROM stored WHERE big = r.id) FROM range(4) r",
        "(SELECT count(*) + 1 FROM stored WHERE big = r.id HAVING count(*) < 99) FROM range(4) r",
        "flag, sum(money), avg(big) FROM stored GROUP BY 1",
        "n FROM range(4) r, LATERAL (SELECT count(*) AS n FROM stored WHERE big = r.id)"
      })
  void nestedQueriesGiveSparksRows(String query) {
    compare("SELECT " + query, false);
  }

  @Test
  void anOverflowFailsInAnsiMode() {
    withSettings(
        Map.of("spark.sql.ansi.enabled", "true"),
        () ->
            assertThatThrownBy(() -> spark().sql("SELECT sum(edge) FROM stored").first())
                .hasMessageContaining("ARITHMETIC_OVERFLOW"));
  }

  private static void createViews(String name, String option, String value) {
    Dataset<Row> frame =
        spark().read().format("duckdb").option(option, value).load(folder + "/t.db");
    frame.createOrReplaceTempView(name);
    frame.localCheckpoint().createOrReplaceTempView(name + "_copy");
  }

  /** Returns the plan of the query. */
  private static String compare(String sql, boolean inOrder) {
    StringBuilder plan = new StringBuilder();
    withSettings(
        SETTINGS,
        () -> {
          Dataset<Row> pushed = spark().sql(sql);
          Dataset<Row> plain = spark().sql(sql.replaceFirst("FROM (stored|queried)", "$0_copy"));
          assertThat(rows(pushed, inOrder)).as(sql).isEqualTo(rows(plain, inOrder));
          plan.append(pushed.queryExecution().executedPlan());
        });
    return plan.toString();
  }

  /** As text, in which -0.0 differs from 0.0. */
  private static List<String> rows(Dataset<Row> frame, boolean inOrder) {
    Stream<String> rows = frame.collectAsList().stream().map(Row::json);
    return (inOrder ? rows : rows.sorted()).toList();
  }

  private String filter(int depth) {
    if (depth > 0 && random.nextInt(3) == 0) {
      return pick(random, "(%s AND %s); (%s OR %s); NOT (%s AND %s)")
          .formatted(filter(depth - 1), filter(depth - 1));
    }
    Sample sample = SAMPLES.get(random.nextInt(SAMPLES.size()));
    String type = spark().table("stored").schema().apply(sample.name).dataType().sql();
    String tests =
        "@ = ?; @ != ?; @ < ?; @ <= ?; @ > ?; @ >= ?; @ <=> ?; NOT @ <=> ?; @ IS NULL; @ IN (?, ?);"
            + " @ NOT IN (?, ?); @ NOT IN (?, NULL); @ IN (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"
            + (type.equals("STRING")
                ? "; startswith(@, ?); endswith(@, ?); NOT contains(@, ?)"
                : "");
    return Pattern.compile("\\?")
        .matcher(pick(random, tests).replace("@", sample.name))
        .replaceAll(mark -> "CAST(" + pick(random, sample.literals) + " AS " + type + ")");
  }

  private String aggregate() {
    return random.nextBoolean()
        ? pick(random, "count(%s); count(DISTINCT %s); min(%s); max(%s)").formatted(column())
        : pick(random, "sum(%s); try_sum(%s); avg(%s)")
            .formatted(NUMBERS.get(random.nextInt(NUMBERS.size())));
  }

  private String order(String key) {
    return key + " " + pick(random, "ASC; DESC; ASC NULLS LAST; DESC NULLS FIRST");
  }

  private String column() {
    return SAMPLES.get(random.nextInt(SAMPLES.size())).name;
  }

  private static String pick(Random random, String choices) {
    String[] all = choices.split("; ", -1);
    return all[random.nextInt(all.length)];
  }
}
