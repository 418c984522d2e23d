package io.github.sparkmixpanel.it;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

class IcebergSyncTest extends LakeContract {
  @Override
  Copy.Kind kind() {
    return Copy.Kind.ICEBERG;
  }

  @Override
  long changesSince(long version) {
    Dataset<Row> before =
        copy.spark().sql("SELECT * FROM %s VERSION AS OF %s".formatted(copy.name(), version));
    long differing = before.exceptAll(copy.rows()).count() + copy.rows().exceptAll(before).count();
    assertThat(copy.version() == version)
        .as("no snapshot without a change")
        .isEqualTo(differing == 0);
    return differing;
  }

  @Override
  long filesOpenedBy(Dataset<Row> query) {
    query.collectAsList();
    return query
        .queryExecution()
        .executedPlan()
        .collectLeaves()
        .head()
        .metrics()
        .apply("resultDataFiles")
        .value();
  }
}
