package io.github.sparkmixpanel.python;

import io.github.sparkmixpanel.FetchPart;
import io.github.sparkmixpanel.Sync;
import io.github.sparkmixpanel.SyncResult;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Json;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.apache.spark.sql.SparkSession;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** {@code spark_mixpanel.sync}. */
final class SyncCall {
  private SyncCall() {}

  static ObjectNode run(
      SparkSession spark, String table, boolean withProfiles, Map<String, String> given) {
    Map<String, String> options = new HashMap<>(given);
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

    Sync named = ofFile.has(DuckDbOptions.PATH) ? Sync.of(table) : Sync.ofSparkTable(table);
    try (Workspace workspace = builder.open()) {
      return jsonOf(workspace.sync((withProfiles ? named.withProfiles() : named).options(options)));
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
    json.put(
        "cause",
        result.failed().stream()
            .flatMap(part -> part.failure().stream())
            .map(failure -> failure.getClass().getSimpleName())
            .findFirst()
            .orElse(null));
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
