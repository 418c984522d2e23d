package io.github.sparkmixpanel.it.job;

import io.github.sparkmixpanel.spark.compat.PassedOptions;
import io.github.sparkmixpanel.spark.compat.ScalaCollections;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.SessionConfigSupport;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.CreatableRelationProvider;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** A source that shows what the running Spark passes to a provider, as PassedOptions reads it. */
public final class OptionsProbe
    implements TableProvider, SessionConfigSupport, CreatableRelationProvider {

  /** Ends a call, since only its options matter. */
  private static final class Passed extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Map<String, String> options;

    Passed(Map<String, String> options) {
      this.options = options;
    }
  }

  static Dataset<Row> findings(SparkSession active) {
    SparkSession spark = active.newSession();
    spark.conf().set("spark.datasource.mixpanel.where", "from the session");
    String probe = OptionsProbe.class.getName();
    Map<String, String> ofRead = passedBy(() -> spark.read().format(probe).load());
    Map<String, String> ofWrite =
        passedBy(
            () ->
                spark
                    .range(1)
                    .selectExpr("id", "id AS day")
                    .write()
                    .format(probe)
                    .partitionBy("day")
                    .mode("append")
                    .save());
    List<String> lines = new ArrayList<>();
    lines.add(
        "settings: "
            + PassedOptions.holdSessionSettings(ofRead)
            + ", "
            + ofRead.get("spark.datasource.mixpanel.where"));
    lines.add("partitions: " + PassedOptions.partitionColumns(ofWrite));
    lines.add("a read is of a catalog table: " + PassedOptions.areOfCatalogTable(ofRead));
    if (!spark.version().startsWith("3")) {
      Map<String, String> ofTable = passedBy(() -> spark.sql("CREATE TABLE probed USING " + probe));
      lines.add(
          "CREATE TABLE is: "
              + PassedOptions.areOfCatalogTable(ofTable)
              + ", with the path "
              + PassedOptions.withoutTableFolder(ofTable).get("path"));
    }
    return active.createDataset(lines, Encoders.STRING()).toDF("id");
  }

  @Override
  public String keyPrefix() {
    return PassedOptions.KEY_PREFIX;
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    throw new Passed(options.asCaseSensitiveMap());
  }

  @Override
  public boolean supportsExternalMetadata() {
    return true;
  }

  /** A write of a table that can do nothing goes on to {@link #createRelation}. */
  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    return new Table() {
      @Override
      public String name() {
        return "probe";
      }

      @Override
      @SuppressWarnings("deprecation") // Still abstract in Spark 3.5.
      public StructType schema() {
        return schema;
      }

      @Override
      public Set<TableCapability> capabilities() {
        return Set.of();
      }
    };
  }

  @Override
  public BaseRelation createRelation(
      SQLContext context,
      SaveMode mode,
      scala.collection.immutable.Map<String, String> options,
      Dataset<Row> frame) {
    throw new Passed(ScalaCollections.toJava(options));
  }

  private static Map<String, String> passedBy(Runnable call) {
    try {
      call.run();
    } catch (Passed passed) {
      return passed.options;
    }
    throw new IllegalStateException("Spark did not ask the provider.");
  }
}
