package io.github.sparkmixpanel.spark;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.spark.compat.PassedOptions;
import io.github.sparkmixpanel.spark.compat.ScalaCollections;
import io.github.sparkmixpanel.spark.compat.StreamSinkAdapter;
import io.github.sparkmixpanel.spark.read.duckdb.DuckDbTable;
import io.github.sparkmixpanel.spark.session.SessionOptions;
import io.github.sparkmixpanel.spark.write.duckdb.DuckDbSink;
import io.github.sparkmixpanel.spark.write.duckdb.DuckDbStreamSink;
import io.github.sparkmixpanel.store.load.TableWrite;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.SessionConfigSupport;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.CreatableRelationProvider;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.sources.RelationProvider;
import org.apache.spark.sql.streaming.OutputMode;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** The source and sink behind {@code format("duckdb")}. */
public final class DuckDbProvider extends StreamSinkAdapter
    implements TableProvider,
        SessionConfigSupport,
        DataSourceRegister,
        RelationProvider,
        CreatableRelationProvider {
  @Override
  public String shortName() {
    return "duckdb";
  }

  @Override
  public String keyPrefix() {
    return PassedOptions.KEY_PREFIX;
  }

  /** Lets a write skip inference, as its table may not exist yet. */
  @Override
  public boolean supportsExternalMetadata() {
    return true;
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    return DuckDbTable.inferSchema(
        SessionOptions.ofProvider(SparkSession.active(), options.asCaseSensitiveMap()));
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    SparkSession spark = SparkSession.active();
    return new DuckDbTable(spark, SessionOptions.ofProvider(spark, options), schema);
  }

  /** Spark 3.5 comes here for a table in its catalog. */
  @Override
  public BaseRelation createRelation(
      SQLContext context, scala.collection.immutable.Map<String, String> options) {
    throw new ConfigException(
        "This Spark's catalog cannot keep a DuckDB table: read with CREATE TEMPORARY VIEW ... USING duckdb, and write with df.write.format(\"duckdb\").option(\"table\", NAME).mode(MODE).save(FILE).");
  }

  @Override
  public BaseRelation createRelation(
      SQLContext context,
      SaveMode mode,
      scala.collection.immutable.Map<String, String> options,
      Dataset<Row> frame) {
    Map<String, String> given = ScalaCollections.toJava(options);
    DuckDbSink.save(
        frame,
        SessionOptions.of(frame.sparkSession(), given),
        modeOf(mode),
        PassedOptions.partitionColumns(given));
    return new WrittenRelation(context, frame.schema());
  }

  @Override
  protected MicroBatchWriter newWriter(
      SparkSession spark, Map<String, String> options, boolean isPartitioned, OutputMode mode) {
    if (isPartitioned) {
      throw new ConfigException("A DuckDB table has no partitions: leave partitionBy out.");
    }
    return new DuckDbStreamSink(SessionOptions.of(spark, options), mode);
  }

  /** Spark 4 asks this before a write, and would refuse VARIANT by default. */
  public boolean supportsDataType(DataType type) {
    return true;
  }

  private static TableWrite.Mode modeOf(SaveMode mode) {
    return switch (mode) {
      case ErrorIfExists -> TableWrite.Mode.CREATE;
      case Ignore -> TableWrite.Mode.IGNORE;
      case Append -> TableWrite.Mode.APPEND;
      case Overwrite -> TableWrite.Mode.REPLACE;
    };
  }
}
