package io.github.sparkmixpanel.spark.write.duckdb;

import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.option.declared.DuckDbOptions.PartitionOverwriteMode;
import io.github.sparkmixpanel.store.load.ReplacedPart;
import io.github.sparkmixpanel.store.load.TableWrite;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;

/** Reads from a write's options, and Spark's settings, which part of a table it overwrites. */
final class ReplacedParts {
  private static final String SETTING = "spark.sql.sources.partitionOverwriteMode";

  private ReplacedParts() {}

  /** Returns empty for the whole table, and for any mode but overwrite. */
  static Optional<ReplacedPart> of(
      SparkSession spark, Options options, TableWrite.Mode mode, List<String> partitionColumns) {
    Optional<Boolean> dynamic =
        options
            .find(DuckDbOptions.PARTITION_OVERWRITE_MODE)
            .map(PartitionOverwriteMode.DYNAMIC::equals);
    if (options.has(DuckDbOptions.REPLACE_WHERE)) {
      if (mode != TableWrite.Mode.REPLACE) {
        throw options.invalid(DuckDbOptions.REPLACE_WHERE, "it needs the mode overwrite (replace)");
      }
      if (dynamic.orElse(false)) {
        options.refuseTogether(
            DuckDbOptions.REPLACE_WHERE, DuckDbOptions.PARTITION_OVERWRITE_MODE, "keep one");
      }
      return Optional.of(new ReplacedPart.Where(options.get(DuckDbOptions.REPLACE_WHERE)));
    }
    boolean byPartition =
        mode == TableWrite.Mode.REPLACE
            && !partitionColumns.isEmpty()
            && dynamic.orElseGet(() -> spark.conf().get(SETTING).equalsIgnoreCase("dynamic"));
    return byPartition
        ? Optional.of(new ReplacedPart.Partitions(partitionColumns))
        : Optional.empty();
  }
}
