package io.github.sparkmixpanel.python;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.spark.WrittenRelation;
import io.github.sparkmixpanel.spark.compat.ScalaCollections;
import io.github.sparkmixpanel.support.JobFailures;
import io.github.sparkmixpanel.support.Warnings;
import io.github.sparkmixpanel.support.json.Json;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.CreatableRelationProvider;
import org.apache.spark.sql.types.DataType;
import tools.jackson.databind.node.ObjectNode;

/**
 * Runs a function of the Python package, and leaves its outcome as JSON in a temporary view. A
 * write and a view are all that Spark Connect can carry to a jar and back.
 */
public final class PythonCalls implements CreatableRelationProvider {
  /** Spark hides an option of such a name in its plans, and with it any credentials inside. */
  private static final String OPTIONS = "secret_options";

  @Override
  public BaseRelation createRelation(
      SQLContext context,
      SaveMode mode,
      scala.collection.immutable.Map<String, String> parameters,
      Dataset<Row> frame) {
    Map<String, String> call = ScalaCollections.toJava(parameters);
    Set<String> warnings = Collections.synchronizedSet(new LinkedHashSet<>());
    ObjectNode outcome = Json.object();
    try {
      outcome.set(
          "result",
          Warnings.collecting(
              warnings::add, () -> JobFailures.unwrapping(() -> run(call, frame, mode, warnings))));
    } catch (MixpanelException failure) {
      StringWriter frames = new StringWriter();
      failure.printStackTrace(new PrintWriter(frames));
      outcome
          .putObject("error")
          .put("class", failure.getClass().getSimpleName())
          .put("message", failure.getMessage())
          .put("java_trace", frames.toString());
    }
    outcome.set("warnings", Json.array(List.copyOf(warnings)));
    frame
        .sparkSession()
        .createDataset(List.of(outcome.toString()), Encoders.STRING())
        .createOrReplaceTempView(call.get("view"));
    return new WrittenRelation(context, frame.schema());
  }

  /** Spark 4 asks this before a write, and would refuse VARIANT by default. */
  public boolean supportsDataType(DataType type) {
    return true;
  }

  private static ObjectNode run(
      Map<String, String> call, Dataset<Row> frame, SaveMode mode, Set<String> warnings) {
    SparkSession spark = frame.sparkSession();
    Map<String, String> options = Json.texts(requireNonNull(call.get(OPTIONS)));
    return switch (requireNonNull(call.get("function"))) {
      case "sync" ->
          SyncCall.run(
              spark,
              requireNonNull(call.get("table")),
              Boolean.parseBoolean(call.get("profiles")),
              options);
      case "report" ->
          ReportCall.run(spark, options, requireNonNull(call.get("rows_view")), warnings);
      case "write" -> WriteCall.run(frame, mode, options);
      default ->
          throw new ConfigException(
              "The Python package is newer than the connector's jar. Install the same version of both.");
    };
  }
}
