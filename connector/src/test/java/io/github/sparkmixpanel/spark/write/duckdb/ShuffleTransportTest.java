package io.github.sparkmixpanel.spark.write.duckdb;

import static io.github.sparkmixpanel.testing.DuckDbFiles.query;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.spark.compat.ParquetStager;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShuffleTransportTest {
  @Test
  void filesOfManySlicesArriveWholeAndInOrder(@TempDir Path folder) {
    Dataset<Row> frame =
        spark().range(0, 150_000, 1, 3).selectExpr("id", "sha2(string(id), 512) AS noise");
    ParquetStager stager = ParquetStager.of(spark(), frame.schema(), 30_000);

    List<Path> files =
        ShuffleTransport.stage(frame.queryExecution().toRdd().toJavaRDD(), stager, folder);

    String list = files.stream().map(file -> "'" + file + "'").collect(joining(","));
    assertThat(files).hasSize(6).allMatch(file -> file.toFile().length() > 2 << 20);
    assertThat(
            query(
                folder.resolve("x.db"),
                "SELECT count(*), bool_and(id = n - 1) FROM (SELECT id, row_number() OVER () AS n FROM read_parquet(["
                    + list
                    + "]))"))
        .containsExactly("150000|true");
  }
}
