package io.github.sparkmixpanel.spark.read.duckdb;

import static io.github.sparkmixpanel.testing.DuckDbFiles.query;
import static io.github.sparkmixpanel.testing.Sparks.column;
import static io.github.sparkmixpanel.testing.Sparks.failureOf;
import static io.github.sparkmixpanel.testing.Sparks.metric;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.error.DatabaseNotFoundException;
import io.github.sparkmixpanel.error.StorageException;
import io.github.sparkmixpanel.error.TableNotFoundException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SourceTest {
  private static final String EVERY_TYPE =
      """
      SELECT true AS b, 1Y AS y, 2S AS s, 3 AS i, 4L AS l, 1.5F AS f, double('NaN') AS d,
        12345678901234567890.12 AS big, 'é😀' AS t, X'00FF' AS bytes, DATE '1500-01-01' AS day,
        TIMESTAMP '1985-12-31 18:35:00.000001' AS time,
        array(array(TIMESTAMP '1800-01-01'), NULL) AS times,
        map(DATE '2026-01-01', named_struct('a "b', 1.5, 'c, d)', array(X'01'))) AS nested,
        named_struct('x', cast(NULL AS STRUCT<y: INT>), 'm', cast(NULL AS MAP<INT, INT>)) AS holes
      """;

  @TempDir Path folder;

  @Test
  void everyTypeSurvivesTheRoundTrip() {
    Dataset<Row> original = spark().sql(EVERY_TYPE);

    write(original, "t");

    Dataset<Row> back = read().option("table", "t").load();
    assertThat(back.schema().catalogString()).isEqualTo(original.schema().catalogString());
    assertThat(back.toJSON().first()).isEqualTo(original.toJSON().first());
  }

  @Test
  void whatDuckDbHasNoTypeForBecomesText() {
    write(spark().sql("SELECT NULL AS n, named_struct('a', 1, 'A', 2) AS s"), "t");

    assertThat(read().option("table", "t").load().first())
        .isEqualTo(RowFactory.create(null, "{\"a\":1,\"A\":2}"));
  }

  @Test
  void aQueryIsReadWithDuckDbsOwnTypes() {
    query(file(), "CREATE VIEW v AS FROM range(4)");

    Row row =
        read()
            .option(
                "query",
                "SELECT sum(range), 255::UTINYINT, TIME '10:00', TIMESTAMPTZ '2026-01-01 00:00:00+01' FROM v -- note\n;")
            .load()
            .first();

    assertThat(row)
        .isEqualTo(
            RowFactory.create(
                new BigDecimal(6), (short) 255, "10:00:00", Instant.parse("2025-12-31T23:00:00Z")));
    assertThat(read().option("table", "v").load().count()).isEqualTo(4);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id > 7 OR id IN (1, 2)",
        "t = 'it\\'s 3'",
        "day <= '2026-01-03'",
        "time > '2026-01-01 00:00:07'",
        "part != 0.5 AND id < 3"
      })
  void filtersAndColumnsArePushed(String filter) {
    Dataset<Row> original =
        spark()
            .range(10)
            .selectExpr(
                "id",
                "concat('it\\'s ', id) AS t",
                "date_add('2026-01-01', int(id)) AS day",
                "timestamp_seconds(1767225600 + id) AS time",
                "decimal(id) / 2 AS part",
                "'unused' AS other");
    write(original, "t");

    Dataset<Row> back = read().option("table", "t").load().where(filter).select("id");

    assertThat(back.collectAsList())
        .isNotEmpty()
        .isEqualTo(original.where(filter).select("id").collectAsList());
    assertThat(back.queryExecution().executedPlan().toString())
        .contains("where: [")
        .doesNotContain("other");
    assertThat(metric(back, "numOutputRows")).isEqualTo(back.count());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5_000_001})
  void aSumIsPushedOnlyWhileItCannotOverflow(int rows) {
    query(file(), "CREATE TABLE t AS SELECT 1::BIGINT AS n FROM range(" + rows + ")");
    Dataset<Row> table = read().option("table", "t").load();
    Dataset<Row> sum = table.selectExpr("sum(n)");
    assertThat(sum.queryExecution().executedPlan().toString()).contains("aggregates: ");
    assertThat(sum.first().getLong(0)).isEqualTo(rows);

    query(file(), "INSERT INTO t VALUES (9223372036854775807)");

    assertThat(table.selectExpr("sum(n)").queryExecution().executedPlan().toString())
        .doesNotContain("aggregates: ");
  }

  @Test
  void rowsAreStreamed() {
    query(file(), "SELECT 1");

    assertThat(read().option("query", "FROM range(1000000000000)").load().takeAsList(3)).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2_000_000})
  void anErrorIsGivenInDuckDbsWordsWheneverItComes(int row) {
    query(file(), "SELECT 1");
    String sql = "SELECT if(range = %s, 'abc', '1')::INT AS n FROM range(3000000)".formatted(row);

    assertThat(
            failureOf(() -> read().option("query", sql).load().where("n + 0 = 2 OR n = 3").count()))
        .hasMessageContaining("Could not convert string 'abc'");
    assertThat(failureOf(() -> read().option("query", sql).load().where("n = 3").count()))
        .hasMessageContaining("Could not convert string 'abc'");
  }

  @Test
  void infinitiesAreTheFirstAndLastTimes() {
    query(
        file(),
        "CREATE TABLE t AS SELECT v::TIMESTAMP AS time, v::DATE AS day, [v::TIMESTAMPTZ] AS zoned, v::TIMESTAMP_NS AS nanos FROM unnest(['infinity', '-infinity', NULL]) AS _(v)");
    Dataset<Row> times = read().option("table", "t").load();

    assertThat(
            column(
                times.selectExpr("concat_ws('|', time, day, zoned[0] = time, nanos = time) AS v"),
                "v"))
        .containsExactly(
            "9999-12-31 23:59:59.999999|9999-12-31|true|true",
            "0001-01-01 00:00:00|0001-01-01|true|true",
            "");
    assertThat(times.where("day = '9999-12-31' AND time > '2026-01-01'").count()).isEqualTo(1);
    assertThat(times.where("time >= '0001-01-01'").count()).isEqualTo(2);
  }

  @Test
  void aTableCanBeRewrittenFromItself() {
    write(spark().range(3).toDF(), "t");

    write(read().option("table", "t").load().where("id > 0"), "t");

    assertThat(query(file(), "FROM t")).containsExactly("1", "2");
  }

  @Test
  void whatIsMissingIsNamed() {
    assertThatThrownBy(() -> read().option("table", "t").load())
        .isInstanceOf(DatabaseNotFoundException.class);
    assertThat(file()).doesNotExist();

    write(spark().range(1).toDF(), "t");
    assertThatThrownBy(() -> read().option("table", "u").load())
        .isInstanceOf(TableNotFoundException.class)
        .hasMessageContainingAll("'u'", "[t]");
    assertThatThrownBy(
            () -> read().option("query", "SELECT 1); DROP TABLE t; SELECT (1").load().count())
        .isInstanceOf(StorageException.class);
    assertThat(query(file(), "FROM t")).hasSize(1);
  }

  private void write(Dataset<Row> frame, String table) {
    frame.write().format("duckdb").option("table", table).mode("overwrite").save(file().toString());
  }

  private DataFrameReader read() {
    return spark().read().format("duckdb").option("path", file().toString());
  }

  private Path file() {
    return folder.resolve("shop.db");
  }
}
