package io.github.sparkmixpanel.sync.lake;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.spark.compat.ScalaCollections;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/** The formats in which Spark commits a change whole or not at all. */
enum LakeFormat {
  DELTA,
  ICEBERG;

  private static final String CATALOG_SETTING = "spark.sql.catalog.";

  /** Returns the properties of a new table of events, which spare each write useless work. */
  Map<String, String> tuning() {
    return switch (this) {
      // No filter can use the least and the greatest JSON text of a file.
      case DELTA -> Map.of("delta.dataSkippingNumIndexedCols", "5");
      // No two events have the same properties.
      case ICEBERG ->
          Map.of(
              "write.metadata.metrics.column.properties", "none",
              "write.parquet.dict-encoding-enabled.column.properties", "false");
    };
  }

  /** Returns the format that a provider, or the class of a catalog, stands for. */
  static Optional<LakeFormat> named(String text) {
    return Stream.of(values())
        .filter(format -> text.toLowerCase(Locale.ROOT).contains(Spelling.of(format)))
        .findFirst();
  }

  /** Returns the format that the catalog of a new table is for. */
  static LakeFormat ofNewTable(SparkSession spark, LakeName table) {
    String first = table.parts().get(0);
    boolean namesCatalog = table.parts().size() > 1 && !classOf(first, spark).isEmpty();
    String catalog = namesCatalog ? first : spark.catalog().currentCatalog();
    return named(classOf(catalog, spark))
        .or(() -> named(spark.conf().get("spark.sql.sources.default")))
        .filter(format -> format == DELTA || !table.isFolder())
        .orElseThrow(
            () ->
                new ConfigException(
                    ("The table '%s' cannot be created: a sync needs the atomic commits of Delta Lake or Iceberg, and"
                            + " Spark's catalog %s is not known to be for them. Start Spark as docs/guide/lake.md shows.")
                        .formatted(table, catalog)));
  }

  private static String classOf(String catalog, SparkSession spark) {
    return ScalaCollections.toJava(spark.conf().getAll())
        .getOrDefault(CATALOG_SETTING + catalog, "");
  }
}
