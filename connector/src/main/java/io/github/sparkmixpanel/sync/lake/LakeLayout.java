package io.github.sparkmixpanel.sync.lake;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.sync.table.SparkSql;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * What Spark says of a table that exists.
 *
 * @param partitions the columns by which it is partitioned
 */
record LakeLayout(LakeFormat format, StructType schema, List<String> partitions) {
  /** Fails for a table that cannot commit atomically. */
  static Optional<LakeLayout> find(SparkSession spark, LakeName table) {
    if (table.isFolder()) {
      // Without Delta Lake, Spark would call the folder's name invalid.
      LakeFormat.ofNewTable(spark, table);
    }
    if (!exists(spark, table)) {
      return Optional.empty();
    }
    List<Row> lines = spark.sql("DESCRIBE TABLE EXTENDED " + table.sql()).collectAsList();
    String provider =
        section(lines, "# Detailed Table Information")
            .filter(line -> line.getString(0).equals("Provider"))
            .map(line -> line.getString(1))
            .findFirst()
            .orElse("a view");
    LakeFormat format =
        LakeFormat.named(provider)
            .orElseThrow(
                () ->
                    new ConfigException(
                        "The table '%s' is %s, which cannot commit a change atomically. Name a Delta or Iceberg table, or a new one."
                            .formatted(table, provider)));
    if (format == LakeFormat.ICEBERG) {
      // Its catalog keeps a table in a cache, which does not know of another process's commits.
      spark.catalog().refreshTable(table.sql());
    }
    List<String> partitions =
        section(lines, "# Partition Information")
            .skip(1)
            .map(line -> line.getString(0))
            .takeWhile(name -> !name.isEmpty())
            .toList();
    return Optional.of(new LakeLayout(format, spark.table(table.sql()).schema(), partitions));
  }

  /** Returns the column that holds an event's day, if the table is partitioned by that alone. */
  Optional<String> dateColumn() {
    return Stream.of(schema.fields())
        .filter(field -> field.dataType() instanceof DateType)
        .map(StructField::name)
        .filter(
            name ->
                partitions.equals(List.of(name)) || partitions.equals(List.of(SparkSql.name(name))))
        .findFirst();
  }

  /** Returns the columns that a read fills. */
  List<StructField> filledColumns() {
    return Stream.of(schema.fields())
        .filter(field -> !dateColumn().equals(Optional.of(field.name())))
        .toList();
  }

  private static boolean exists(SparkSession spark, LakeName table) {
    try {
      return spark.catalog().tableExists(table.sql());
    } catch (Exception thrown) {
      // Delta Lake 4 answers so for a folder without a table. Scala throws it undeclared.
      if (table.isFolder()
          && String.valueOf(thrown.getMessage()).contains("DELTA_MISSING_DELTA_TABLE")) {
        return false;
      }
      throw thrown;
    }
  }

  private static Stream<Row> section(List<Row> lines, String heading) {
    return lines.stream().dropWhile(line -> !line.getString(0).equals(heading)).skip(1);
  }
}
