package io.github.sparkmixpanel.spark.compute;

import io.github.sparkmixpanel.client.files.IdentityMapping;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.spark.compat.LogicalPlans;
import io.github.sparkmixpanel.spark.scan.MixpanelTable;
import io.github.sparkmixpanel.support.Lists;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;

/**
 * The frames from which a report is computed.
 *
 * @param isDownload whether reading the events twice would cost requests
 */
record ReportSources(
    SourceTable events,
    boolean isDownload,
    Optional<SourceTable> profiles,
    Optional<SourceTable> identities) {

  /** Finds the tables that the options name, and checks that they have what the report needs. */
  static ReportSources of(SourceTable events, CompiledReport report) {
    SparkSession spark = events.frame().sparkSession();
    QuerySettings settings = report.settings();
    events.require("event_name");
    events.require("distinct_id");
    if (!events.require("event_time").dataType().equals(DataTypes.TimestampType)) {
      throw new ConfigException(
          "Option '%s' has an event_time of the type %s: cast it to TIMESTAMP in a view."
              .formatted(events.option(), events.require("event_time").dataType().sql()));
    }
    events.requireAll(report.needs().eventProperties());
    settings
        .find(EngineGrammar.GROUP_KEY)
        .ifPresent(key -> events.requireAll(Map.of(key, EngineGrammar.GROUP_KEY.option().name())));
    Optional<SourceTable> profiles =
        settings
            .find(EngineGrammar.PROFILES_SOURCE)
            .map(name -> SourceTable.named(name, EngineGrammar.PROFILES_SOURCE, spark))
            .filter(any -> !report.needs().profileProperties().isEmpty());
    profiles.ifPresent(table -> table.require("distinct_id"));
    profiles.ifPresent(table -> table.requireAll(report.needs().profileProperties()));
    Optional<SourceTable> identities =
        settings
            .find(EngineGrammar.IDENTITIES_SOURCE)
            .filter(name -> !name.equals(EngineGrammar.NO_IDENTITIES))
            .map(name -> SourceTable.named(name, EngineGrammar.IDENTITIES_SOURCE, spark));
    identities.ifPresent(
        table ->
            Stream.of(IdentityMapping.DISTINCT_ID, IdentityMapping.RESOLVED_DISTINCT_ID)
                .forEach(table::require));
    return new ReportSources(events, readsMixpanel(events.frame()), profiles, identities);
  }

  private static boolean readsMixpanel(Dataset<Row> frame) {
    return LogicalPlans.analyzed(frame)
        .walk()
        .flatMap(node -> Lists.only(MixpanelTable.class, node.table().stream().toList()).stream())
        .anyMatch(table -> table.idScope().isPresent());
  }
}
