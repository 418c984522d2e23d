package io.github.sparkmixpanel.examples;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.countDistinct;
import static org.apache.spark.sql.functions.expr;

import io.github.sparkmixpanel.query.FunnelQuery;
import io.github.sparkmixpanel.query.InsightsQuery;
import io.github.sparkmixpanel.query.Unit;
import java.time.LocalDate;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Reads an Insights report and a funnel, and sets the report's numbers beside the same counts over
 * the raw export. Mixpanel cuts a report's days in the project's zone, so the two agree for a
 * project in UTC, such as the sandbox.
 */
public final class Reports {
  private Reports() {}

  /** Takes the first and the last day. */
  public static void main(String[] args) {
    Usage.require(args, "FROM_DATE", "TO_DATE");
    SparkSession spark = SparkSession.builder().appName("Mixpanel reports").getOrCreate();
    LocalDate from = LocalDate.parse(args[0]);
    LocalDate to = LocalDate.parse(args[1]);
    purchasesBothWays(spark, from, to).orderBy("date", "plan").show(50);
    funnel(spark, from, to).show();
  }

  /** Counts large purchases by day and plan: {@code reported} by Mixpanel, and {@code exported}. */
  public static Dataset<Row> purchasesBothWays(SparkSession spark, LocalDate from, LocalDate to) {
    InsightsQuery purchases =
        InsightsQuery.of("Purchase").where("amount > 50").groupBy("plan").from(from).to(to);
    Dataset<Row> reported =
        spark
            .read()
            .format("mixpanel")
            .options(purchases.toOptions())
            .load()
            .where("count > 0")
            .selectExpr("date", "plan", "CAST(count AS BIGINT) AS reported");

    Dataset<Row> exported =
        spark
            .read()
            .format("mixpanel")
            .option("from_date", from.toString())
            .option("to_date", to.toString())
            .option("columns", "plan STRING, amount DOUBLE")
            .load()
            .where("event_name = 'Purchase' AND amount > 50")
            .groupBy(
                expr("date_from_unix_date(CAST(unix_seconds(event_time) DIV 86400 AS INT))")
                    .as("date"),
                col("plan"))
            // The export holds every copy of an event that was sent twice; a report counts one.
            .agg(countDistinct("event_id").as("exported"));

    return reported.join(exported, new String[] {"date", "plan"}, "full");
  }

  public static Dataset<Row> funnel(SparkSession spark, LocalDate from, LocalDate to) {
    FunnelQuery funnel =
        FunnelQuery.of("Sign Up", "Add To Cart", "Purchase")
            .conversionWindow(7, Unit.DAY)
            .from(from)
            .to(to);
    return spark.read().format("mixpanel").options(funnel.toOptions()).load();
  }
}
