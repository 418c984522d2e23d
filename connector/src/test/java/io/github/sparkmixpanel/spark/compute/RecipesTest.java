package io.github.sparkmixpanel.spark.compute;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.testing.Sparks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the SQL of docs/guide/recipes.md on small tables in each tool's layout. */
class RecipesTest {
  private static final SparkSession SPARK = Sparks.spark().newSession();
  private static List<Dataset<Row>> queries;

  @BeforeAll
  static void runThePage() throws IOException {
    SPARK.sql(
        """
        CREATE TEMPORARY VIEW visits AS SELECT concat(device, name) AS id, name, timestamp(at) AS at, device, owner FROM VALUES
          ('Sign Up', '2025-03-03 10:00:00', 'd1', NULL), ('Purchase', '2025-03-03 10:01:00', 'd1', 'ann'),
          ('Sign Up', '2025-03-03 11:00:00', 'd2', NULL),
          ('Sign Up', '2025-03-04 10:00:00', 'd3', 'eve'), ('Purchase', '2025-03-04 10:03:00', 'd3', 'eve') t(name, at, device, owner)""");
    SPARK.sql(
        "CREATE TEMPORARY VIEW tracks AS SELECT id, name AS event_text, at AS `timestamp`, device AS anonymous_id, owner AS user_id, 'pro' AS plan FROM visits");
    SPARK.sql(
        """
        CREATE TEMPORARY VIEW ga4 AS SELECT date_format(at, 'yyyyMMdd') AS event_date, unix_micros(at) AS event_timestamp, name AS event_name,
          owner AS user_id, device AS user_pseudo_id, named_struct('category', 'mobile') AS device,
          array(named_struct('key', 'seats', 'value', named_struct('string_value', string(NULL), 'int_value', if(owner IS NULL, 3L, NULL), 'double_value', if(owner IS NULL, NULL, 3D)))) AS event_params
        FROM visits""");
    SPARK.sql(
        """
        CREATE TEMPORARY VIEW snowplow AS SELECT 'struct' AS event, 'event' AS event_name, name AS se_action, at AS derived_tstamp, id AS event_id,
          owner AS user_id, device AS domain_userid, 'NO' AS geo_country, '/' AS page_urlpath FROM visits""");
    queries =
        Pattern.compile("(?s)```sql\n(.*?);\n```")
            .matcher(Files.readString(Path.of("../docs/guide/recipes.md")))
            .results()
            .flatMap(block -> Stream.of(block.group(1).split(";")))
            .map(SPARK::sql)
            .filter(result -> result.columns().length > 0)
            .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "segment_events, plan, pro,",
    "ga4_events, device.category, mobile, event_date",
    "ga4_events, seats, 3,",
    "snowplow_events, geo_country, NO,"
  })
  void aViewFollowsAVisitorThroughTheirLogin(
      String view, String property, String value, String dateColumn) {
    Dataset<Row> funnel =
        SPARK
            .read()
            .format("mixpanel")
            .options(
                Map.of(
                    "source",
                    view,
                    "steps",
                    "Sign Up, Purchase",
                    "from_date",
                    "2025-03-03",
                    "group_by",
                    property))
            .option("source_date_column", dateColumn)
            .load("funnel");

    assertThat(funnel.selectExpr("`" + property + "`", "count").collectAsList())
        .containsExactly(RowFactory.create(value, 3.0), RowFactory.create(value, 2.0));
  }

  @Test
  void theMedianIsOfThoseWhoConverted() {
    assertThat(queries.get(0).head().getDouble(0)).isEqualTo(120);
  }

  @Test
  void theAverageWeighsLargeCohortsMore() {
    assertThat(queries.get(1).takeAsList(2))
        .containsExactly(RowFactory.create(0, (1 * 2 + 1 * 1) / 5.0), RowFactory.create(1, 0.0));
  }
}
