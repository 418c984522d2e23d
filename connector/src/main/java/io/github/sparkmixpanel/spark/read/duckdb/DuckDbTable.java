package io.github.sparkmixpanel.spark.read.duckdb;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.query.resource.RawOptions;
import java.util.Arrays;
import java.util.Set;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.SupportsWrite;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.write.LogicalWriteInfo;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** A DuckDB table or query. For a write it may not exist yet, so nothing is opened until a read. */
public final class DuckDbTable implements SupportsRead, SupportsWrite {
  private final SparkSession spark;
  private final RawOptions given;
  private final Options options;
  private final StructType schema;

  public DuckDbTable(SparkSession spark, RawOptions given, StructType schema) {
    this.spark = spark;
    this.given = given;
    this.options = given.checkDuckDb();
    this.schema = schema;
  }

  /** Opens the file for a moment, to learn the columns. */
  public static StructType inferSchema(RawOptions given) {
    return DuckDbSource.schemaOf(given);
  }

  @Override
  public String name() {
    return "duckdb." + options.find(DuckDbOptions.TABLE).orElse("query");
  }

  @Override
  @SuppressWarnings("deprecation") // Still abstract in Spark 3.5.
  public StructType schema() {
    return schema;
  }

  /**
   * With BATCH_WRITE, Spark would refuse the modes errorifexists and ignore. The others let a write
   * to a table reach {@link #newWriteBuilder}.
   */
  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(
        TableCapability.BATCH_READ,
        TableCapability.V1_BATCH_WRITE,
        TableCapability.TRUNCATE,
        TableCapability.OVERWRITE_BY_FILTER,
        TableCapability.OVERWRITE_DYNAMIC);
  }

  @Override
  public WriteBuilder newWriteBuilder(LogicalWriteInfo info) {
    throw new ConfigException(
        "INSERT INTO, saveAsTable and writeTo cannot write to DuckDB: use df.write.format(\"duckdb\").option(\"table\", NAME).mode(MODE).save(FILE).");
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap scanOptions) {
    DuckDbSource source = DuckDbSource.of(given);
    StructType stored = SqlValue.schemaOf(source.values());
    for (StructField field : schema.fields()) {
      if (Arrays.stream(stored.fields())
          .noneMatch(
              own -> own.name().equals(field.name()) && own.dataType().equals(field.dataType()))) {
        throw new ConfigException(
            "%s has no column %s; its columns are %s. load() it again, without a schema."
                .formatted(name(), field.toDDL(), stored.toDDL()));
      }
    }
    return new DuckDbScanBuilder(spark.sparkContext(), source);
  }
}
