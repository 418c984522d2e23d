package io.github.sparkmixpanel.it;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.sandbox.Sandbox;
import io.github.sparkmixpanel.sandbox.Shop;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sandbox's reports share no code with Spark's engine, and so are a second judge of it. */
class TwoEnginesTest {
  private static Sandbox sandbox;
  private static SparkSession spark;

  @BeforeAll
  static void start() throws IOException {
    sandbox = Sandbox.builder().events(new Shop(7, 120)).start();
    spark = LocalSpark.sessionFor(sandbox);
    spark
        .read()
        .format("mixpanel")
        .option("from_date", "2025-03-01")
        .option("to_date", "2025-03-20")
        .load()
        .localCheckpoint()
        .createOrReplaceTempView("shop");
  }

  @AfterAll
  static void stop() {
    sandbox.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "insights | events=Purchase,Search;math=unique;unit=week;group_by=country,plan",
        "insights | events=Purchase;math=total;math_property=amount;where=gift AND country != 'US'",
        "insights | events=Add To Cart;math=average;math_property=price;mode=total;group_by=quantity",
        "insights | events=Page View;group_by=referrer;where=page LIKE '/%';unit=hour",
        "insights | events=Search;math=max;math_property=results;where=results BETWEEN 3 AND 9",
        "funnel   | steps=Sign Up,Add To Cart,Purchase;conversion_window=7;group_by=plan",
        "funnel   | steps=Page View,Search,Page View;conversion_window=3;conversion_window_unit=minute",
        "funnel   | steps=Search,Checkout;conversion_window=2;where=country IN ('US', 'DE')"
      })
  void bothGiveTheSameRows(String resource, String pairs) {
    Map<String, String> options =
        Stream.of((pairs + ";from_date=2025-03-01;to_date=2025-03-10").split(";"))
            .map(pair -> pair.split("=", 2))
            .collect(toMap(pair -> pair[0], pair -> pair[1]));

    assertThat(
            rowsOf(
                spark
                    .read()
                    .format("mixpanel")
                    .options(options)
                    .option("source", "shop")
                    .load(resource)))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(
            rowsOf(spark.read().format("mixpanel").options(options).load(resource)));
  }

  /** Spark rounds the time of each step down to seconds, and the sandbox does not. */
  private static List<Row> rowsOf(Dataset<Row> report) {
    return report
        .drop("avg_time", "avg_time_from_start")
        .where("count <> 0")
        .withColumn("count", functions.expr("round(count, 6)"))
        .collectAsList();
  }
}
