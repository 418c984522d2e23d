package io.github.sparkmixpanel.python;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.FetchPart;
import io.github.sparkmixpanel.Sync;
import io.github.sparkmixpanel.SyncResult;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.spark.WrittenRelation;
import io.github.sparkmixpanel.spark.compat.ScalaCollections;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Json;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.CreatableRelationProvider;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Runs {@code spark_mixpanel.sync}, and leaves its result as JSON in a temporary view. */
public final class SyncProvider implements CreatableRelationProvider {
  /** Spark hides an option of such a name in its plans, and with it any credentials inside. */
  private static final String OPTIONS = "secret_options";

  @Override
  public BaseRelation createRelation(
      SQLContext context,
      SaveMode mode,
      scala.collection.immutable.Map<String, String> parameters,
      Dataset<Row> frame) {
    SparkSession spark = context.sparkSession();
    Map<String, String> call = ScalaCollections.toJava(parameters);
    ObjectNode result = run(spark, call);
    spark
        .createDataset(List.of(result.toString()), Encoders.STRING())
        .createOrReplaceTempView(call.get("view"));
    return new WrittenRelation(context, frame.schema());
  }

  private static ObjectNode run(SparkSession spark, Map<String, String> call) {
    Map<String, String> options = Json.texts(requireNonNull(call.get(OPTIONS)));
    Options ofFile =
        Options.of(List.of(DuckDbOptions.PATH, DuckDbOptions.LOCK_TIMEOUT), options, Map.of());
    options
        .keySet()
        .removeIf(
            key ->
                ofFile.has(DuckDbOptions.PATH)
                    && (DuckDbOptions.PATH.answersTo(key)
                        || DuckDbOptions.LOCK_TIMEOUT.answersTo(key)));
    Workspace.Builder builder = Workspace.builder().spark(spark);
    ofFile.find(DuckDbOptions.PATH).ifPresent(builder::path);
    ofFile.find(DuckDbOptions.LOCK_TIMEOUT).ifPresent(builder::lockTimeout);

    String table = requireNonNull(call.get("table"));
    List<String> warnings = new ArrayList<>();
    Sync named = ofFile.has(DuckDbOptions.PATH) ? Sync.of(table) : Sync.ofSparkTable(table);
    Sync sync =
        (Boolean.parseBoolean(call.get("profiles")) ? named.withProfiles() : named)
            .options(options)
            .onWarning(warnings::add);
    try (Workspace workspace = builder.open()) {
      return jsonOf(workspace.sync(sync)).set("warnings", Json.array(warnings));
    }
  }

  private static ObjectNode jsonOf(SyncResult result) {
    ObjectNode json =
        Json.object()
            .put("table", result.plan().table())
            .put("added", result.added())
            .put("changed", result.changed())
            .put("removed", result.removed())
            .put("oldest_check", result.oldestCheck().map(Instant::toEpochMilli).orElse(null))
            .put("profiles", result.profiles().orElse(null));
    json.put("requests", result.plan().requests().size());
    json.set(
        "days",
        Lists.toJson(daysMadeEqual(result), run -> dates(List.of(run.first(), run.last()))));
    json.set("held_days", dates(result.heldDays()));
    json.set("archived_days", dates(result.archivedDays()));
    json.set(
        "failures",
        Json.array(
            result.failed().stream()
                .map(part -> String.valueOf(part.failure().orElseThrow().getMessage()))
                .distinct()
                .toList()));
    return json;
  }

  private static List<DateRange> daysMadeEqual(SyncResult result) {
    NavigableSet<LocalDate> days = new TreeSet<>();
    result.plan().requests().forEach(days::addAll);
    result.archivedDays().forEach(days::remove);
    for (FetchPart part : result.failed()) {
      part.fromDate()
          .ifPresent(first -> days.subSet(first, part.toDate().orElseThrow().plusDays(1)).clear());
    }
    return DateRange.runsOf(List.copyOf(days));
  }

  private static ArrayNode dates(List<LocalDate> days) {
    return Json.array(Lists.map(days, LocalDate::toString));
  }
}
