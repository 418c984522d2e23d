package io.github.sparkmixpanel.spark;

import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.TableQueries;
import io.github.sparkmixpanel.spark.compat.PassedOptions;
import io.github.sparkmixpanel.spark.compat.ScalaCollections;
import io.github.sparkmixpanel.spark.compat.SessionInternals;
import io.github.sparkmixpanel.spark.compat.StreamSinkAdapter;
import io.github.sparkmixpanel.spark.compute.ComputedTable;
import io.github.sparkmixpanel.spark.scan.MixpanelTable;
import io.github.sparkmixpanel.spark.session.LoggedSecrets;
import io.github.sparkmixpanel.spark.session.SessionOptions;
import io.github.sparkmixpanel.spark.write.mixpanel.MixpanelSink;
import io.github.sparkmixpanel.spark.write.mixpanel.MixpanelStreamSink;
import java.time.Instant;
import java.util.function.Supplier;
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
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.Map;

/** The source and sink behind {@code format("mixpanel")}. Spark makes one instance for each use. */
public final class MixpanelProvider extends StreamSinkAdapter
    implements TableProvider,
        SessionConfigSupport,
        DataSourceRegister,
        RelationProvider,
        CreatableRelationProvider {
  /** Kept from inference, so that a list of files and a sample are taken once. */
  private @Nullable Table inferred;

  @Override
  public String shortName() {
    return "mixpanel";
  }

  @Override
  public String keyPrefix() {
    return PassedOptions.KEY_PREFIX;
  }

  @Override
  public boolean supportsExternalMetadata() {
    return true;
  }

  @Override
  @SuppressWarnings("deprecation") // Spark 3.5 has no other way from a table to its schema.
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    inferred = load(options.asCaseSensitiveMap(), null);
    return inferred.schema();
  }

  @Override
  public Table getTable(
      StructType schema, Transform[] partitioning, java.util.Map<String, String> options) {
    return inferred != null ? inferred : load(options, schema);
  }

  /** Spark comes here for a {@link V1FallbackTable}, and 3.5 also for {@code CREATE TABLE}. */
  @Override
  public BaseRelation createRelation(SQLContext context, Map<String, String> options) {
    RawOptions raw =
        SessionOptions.of(
            context.sparkSession(),
            PassedOptions.withoutTableFolder(ScalaCollections.toJava(options)));
    if (!isComputed(raw)) {
      throw new ConfigException(
          "CREATE TABLE ... USING mixpanel does not work on this Spark. Use CREATE TEMPORARY VIEW"
              + " ... USING mixpanel OPTIONS (...), which also keeps secrets out of the catalog.");
    }
    return ((ComputedTable)
            Resources.load(
                raw.resource(), raw, null, SessionResolver.system(), context.sparkSession()))
        .toRelation(context);
  }

  @Override
  public BaseRelation createRelation(
      SQLContext context, SaveMode mode, Map<String, String> options, Dataset<Row> frame) {
    MixpanelSink.save(
        frame,
        SessionOptions.of(frame.sparkSession(), ScalaCollections.toJava(options)),
        mode,
        SessionResolver.system());
    return new WrittenRelation(context, frame.schema());
  }

  @Override
  protected MicroBatchWriter newWriter(
      SparkSession spark,
      java.util.Map<String, String> options,
      boolean isPartitioned,
      OutputMode mode) {
    return new MixpanelStreamSink(
        SessionOptions.of(spark, options), mode, SessionResolver.system(), spark);
  }

  /** Spark 4 asks this before a write, and would refuse VARIANT by default. */
  public boolean supportsDataType(DataType type) {
    return true;
  }

  private static Table load(
      java.util.Map<String, String> options, @Nullable StructType userSchema) {
    SparkSession spark = SparkSession.active();
    boolean isInCatalog = PassedOptions.areOfCatalogTable(options);
    RawOptions raw =
        SessionOptions.ofProvider(
            spark, isInCatalog ? PassedOptions.withoutTableFolder(options) : options);
    Supplier<MixpanelTable> read =
        () -> Resources.load(raw.resource(), raw, userSchema, SessionResolver.system(), spark);
    if (isInCatalog) {
      MixpanelTable table = read.get();
      return CatalogTable.load(ofRead -> table);
    }
    if (userSchema == null || raw.namesReport()) {
      // A SQL statement runs with its own session as the active one.
      return isComputed(raw) && !SessionInternals.isCreatingView(spark)
          ? new V1FallbackTable()
          : read.get();
    }
    LoggedSecrets.hideFromPlans(spark, raw.connection());
    return new DeferredTable(userSchema, read);
  }

  private static boolean isComputed(RawOptions raw) {
    return raw.resource().queryKind().isPresent()
        && TableQueries.isComputed(raw.resource(), raw.check(raw.resource()), Instant.now());
  }
}
