package io.github.sparkmixpanel.it.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryUsage;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** What every race does with a DataFrame. */
final class Frames {
  private Frames() {}

  /** Fails unless the two give the same rows, and then times them. */
  static Race race(
      String work, String against, Supplier<Dataset<Row>> ours, Supplier<Dataset<Row>> theirs)
      throws Exception {
    assertThat(digest(ours.get())).isEqualTo(digest(theirs.get()));
    return timed(work, against, ours, theirs);
  }

  static Race timed(
      String work, String against, Supplier<Dataset<Row>> ours, Supplier<Dataset<Row>> theirs)
      throws Exception {
    return Race.of(work, against, () -> drain(ours.get()), () -> drain(theirs.get()));
  }

  /** Returns the number of rows, and a sum that any changed value would change. */
  static Row digest(Dataset<Row> rows) {
    return rows.selectExpr("xxhash64(*) AS h")
        .selectExpr("count(*)", "sum(CAST(h AS DECIMAL(30)))")
        .head();
  }

  /** Makes Spark produce every value, and keeps none. */
  static void drain(Dataset<Row> rows) {
    rows.write().format("noop").mode("overwrite").save();
  }

  /** Returns a sentence for the report. */
  static String peakHeaps(String read, Dataset<Row> usual, Dataset<Row> tenfold)
      throws InterruptedException {
    return peakHeaps("a read of " + read, () -> drain(usual), () -> drain(tenfold));
  }

  static String peakHeaps(String work, Runnable usual, Runnable tenfold)
      throws InterruptedException {
    return "The live heap peaks at %s MB in %s, and at %s MB at ten times the size."
        .formatted(peakHeap(usual) >> 20, work, peakHeap(tenfold) >> 20);
  }

  private static long peakHeap(Runnable work) throws InterruptedException {
    CompletableFuture<Void> read = CompletableFuture.runAsync(work);
    long peak = 0;
    while (!read.isDone()) {
      System.gc();
      peak =
          Math.max(
              peak,
              ManagementFactory.getMemoryPoolMXBeans().stream()
                  .map(MemoryPoolMXBean::getCollectionUsage)
                  .filter(Objects::nonNull)
                  .mapToLong(MemoryUsage::getUsed)
                  .sum());
      Thread.sleep(1000);
    }
    read.join();
    return peak;
  }
}
