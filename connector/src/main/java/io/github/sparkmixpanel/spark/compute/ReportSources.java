package io.github.sparkmixpanel.spark.compute;

import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
import io.github.sparkmixpanel.query.compute.source.ReadPlan;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.parse.QuerySetting;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The frames from which a report is computed, by the option that names each. */
record ReportSources(SourceTable events, Map<QuerySetting<String>, SourceTable> others) {
  /** The supplier gives the events, if the options name no source. */
  static ReportSources of(
      QuerySettings settings, Supplier<Dataset<Row>> events, SparkSession spark) {
    String source = EngineGrammar.SOURCE.option().name();
    Map<QuerySetting<String>, SourceTable> others = new HashMap<>();
    BiConsumer<QuerySetting<String>, String> add =
        (setting, name) ->
            others.put(setting, SourceTable.named(name, setting.option().name(), spark));
    settings
        .find(EngineGrammar.PROFILES_SOURCE)
        .ifPresent(name -> add.accept(EngineGrammar.PROFILES_SOURCE, name));
    EngineGrammar.identitiesTable(settings)
        .ifPresent(name -> add.accept(EngineGrammar.IDENTITIES_SOURCE, name));
    return new ReportSources(
        settings
            .find(EngineGrammar.SOURCE)
            .map(name -> SourceTable.named(name, source, spark))
            .orElseGet(() -> new SourceTable(events.get(), source, Optional.empty())),
        others);
  }

  ReportSources renewed(boolean followsViews) {
    Map<QuerySetting<String>, SourceTable> renewed = new HashMap<>(others);
    renewed.replaceAll((setting, table) -> table.renewed(followsViews));
    return new ReportSources(events.renewed(followsViews), renewed);
  }

  /** Fails if the tables lack what the report needs. */
  ReadPlan plan(CompiledReport report) {
    return ReadPlan.of(
        report, events.schema(), setting -> table(setting).schema(), events.syncedDateColumn());
  }

  SourceTable table(QuerySetting<String> setting) {
    return Objects.requireNonNull(others.get(setting));
  }
}
