package io.github.sparkmixpanel.spark.read.duckdb;

import static io.github.sparkmixpanel.testing.DuckDbFiles.query;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.spark.scan.MixpanelInputPartition;
import io.github.sparkmixpanel.spark.scan.RowSource;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.spark.session.SessionOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.spark.SparkEnv;
import org.apache.spark.sql.catalyst.InternalRow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlockTransportTest {
  @TempDir Path folder;

  @Test
  void everyAttemptReadsOneSnapshotWhoseBlocksGoWithIt() throws Exception {
    query(
        file(), "CREATE TABLE t AS SELECT range AS id, repeat('x', 4000) AS pad FROM range(10000)");
    List<MixpanelInputPartition> partitions = stage("t");
    query(file(), "DELETE FROM t WHERE id % 2 = 0");

    List<Long> all = LongStream.range(0, 10_000).boxed().toList();
    assertThat(partitions).hasSize(2);
    assertThat(ids(partitions)).isEqualTo(all);
    assertThat(ids(partitions)).isEqualTo(all);
    assertThat(blocksOnDisk()).isPositive();

    partitions.clear();
    awaitNoBlocks();
  }

  @Test
  void aFailedQueryLeavesNoBlocks() throws Exception {
    query(
        file(),
        "CREATE VIEW v AS SELECT if(range = 900000, 'abc', '1')::BIGINT AS id FROM range(1000000)");

    assertThatThrownBy(() -> stage("v")).hasMessageContaining("Could not convert string 'abc'");
    awaitNoBlocks();
  }

  private List<MixpanelInputPartition> stage(String table) {
    DuckDbSource source =
        DuckDbSource.of(
            SessionOptions.of(spark(), Map.of("path", file().toString(), "table", table)));
    return BlockTransport.stage(
        new DuckDbQuery(source, source.values(), SqlFilter.ALL, ""), spark().sparkContext());
  }

  private static List<Long> ids(List<MixpanelInputPartition> partitions) {
    List<Long> ids = new ArrayList<>();
    for (MixpanelInputPartition partition : partitions) {
      try (RowSource rows = partition.open(RequestContexts.onDriver())) {
        for (InternalRow row = rows.next(); row != null; row = rows.next()) {
          ids.add(row.getLong(0));
        }
      }
    }
    return ids;
  }

  private static void awaitNoBlocks() throws InterruptedException {
    for (int i = 0; i < 100 && blocksOnDisk() > 0; i++) {
      System.gc();
      Thread.sleep(100);
    }
    assertThat(blocksOnDisk()).isZero();
  }

  private static int blocksOnDisk() {
    return SparkEnv.get()
        .blockManager()
        .diskBlockManager()
        .getAllFiles()
        .count(file -> file.getName().contains("_rows"));
  }

  private Path file() {
    return folder.resolve("t.db");
  }
}
