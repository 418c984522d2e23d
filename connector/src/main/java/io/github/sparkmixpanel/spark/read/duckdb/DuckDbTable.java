package io.github.sparkmixpanel.spark.read.duckdb;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.spark.session.DatabaseFile;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.Databases;
import io.github.sparkmixpanel.store.TableName;
import io.github.sparkmixpanel.store.Tables;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** A DuckDB table or query. For a write it may not exist yet, so nothing is opened until a read. */
public final class DuckDbTable implements SupportsRead {
  private final RawOptions given;
  private final Options options;
  private final StructType schema;

  public DuckDbTable(RawOptions given, StructType schema) {
    this.given = given;
    this.options = given.checkDuckDb();
    this.schema = schema;
  }

  /** Opens the file for a moment, to learn the columns. */
  public static StructType inferSchema(RawOptions given) {
    return plan(given).schema();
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

  /** With BATCH_WRITE, Spark would refuse the modes errorifexists and ignore. */
  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ, TableCapability.V1_BATCH_WRITE);
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap scanOptions) {
    DuckDbBatch read = plan(given);
    for (StructField field : schema.fields()) {
      if (Arrays.stream(read.schema().fields())
          .noneMatch(
              own -> own.name().equals(field.name()) && own.dataType().equals(field.dataType()))) {
        throw new ConfigException(
            "%s has no column %s; its columns are %s. load() it again, without a schema."
                .formatted(name(), field.toDDL(), read.schema().toDDL()));
      }
    }
    return new DuckDbScanBuilder(read);
  }

  private static DuckDbBatch plan(RawOptions given) {
    Options options = given.checkDuckDb();
    options.refuseTogether(DuckDbOptions.TABLE, DuckDbOptions.QUERY, "keep one");
    // The line break ends any comment on the query's last line.
    Optional<String> query =
        options
            .find(DuckDbOptions.QUERY)
            .map(sql -> "(" + sql.replaceFirst("[;\\s]+$", "") + "\n)");
    Optional<String> table =
        query.isPresent() ? Optional.empty() : Optional.of(options.get(DuckDbOptions.TABLE));
    Path file = DatabaseFile.of(given, Set.of(), false);
    Duration timeout = options.get(DuckDbOptions.LOCK_TIMEOUT);
    try (Database database = Databases.read(file, timeout)) {
      Tables tables = new Tables(database);
      Optional<TableName> found = table.map(tables::require);
      String source = query.orElseGet(() -> found.orElseThrow().sql());
      return new DuckDbBatch(
          file.toString(),
          timeout,
          source,
          database.describe("SELECT * FROM " + source),
          null,
          found.flatMap(tables::size).orElse(null));
    }
  }
}
