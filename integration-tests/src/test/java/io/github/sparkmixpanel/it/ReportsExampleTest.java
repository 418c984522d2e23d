package io.github.sparkmixpanel.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.examples.Reports;
import io.github.sparkmixpanel.sandbox.Sandbox;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

class ReportsExampleTest {
  private static final LocalDate FROM = LocalDate.of(2025, 3, 1);
  private static final LocalDate TO = LocalDate.of(2025, 3, 7);

  @Test
  void aReportEqualsTheSameCountOverTheExport() throws IOException {
    try (Sandbox sandbox = Sandbox.builder().start()) {
      SparkSession spark = LocalSpark.sessionFor(sandbox);

      List<Row> days = Reports.purchasesBothWays(spark, FROM, TO).collectAsList();
      List<Row> steps = Reports.funnel(spark, FROM, TO).orderBy("step").collectAsList();

      assertThat(days)
          .hasSizeGreaterThan(7)
          .allSatisfy(
              day -> assertThat(day.<Long>getAs("reported")).isEqualTo(day.getAs("exported")));
      long signUps =
          sandbox
              .truth(FROM, TO)
              .filter(event -> event.name().equals("Sign Up"))
              .map(event -> event.distinctId())
              .distinct()
              .count();
      assertThat(steps)
          .map(step -> step.getAs("event"))
          .containsExactly("Sign Up", "Add To Cart", "Purchase");
      assertThat(steps.get(0).<Double>getAs("count")).isEqualTo(signUps);
      assertThat(sandbox.requests()).hasSize(3);
    }
  }
}
