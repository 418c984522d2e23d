package io.github.sparkmixpanel.spark.compute;

import static org.apache.spark.sql.functions.col;

import io.github.sparkmixpanel.query.compute.RequiredData;
import io.github.sparkmixpanel.query.compute.source.PropertyPlan;
import io.github.sparkmixpanel.query.compute.source.ReadPlan;
import io.github.sparkmixpanel.query.compute.source.SortedRow;
import io.github.sparkmixpanel.query.compute.source.SourceSchema;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/** Selects what a report needs of its sources, in the columns of {@link PackedEvent}. */
record ReportInput(ReadPlan plan, ReportSources sources) {
  /** Returns the events that are needed, cut down to what is needed of them. It runs nothing. */
  Dataset<Row> events() {
    PropertyPlan properties = plan.eventProperties();
    List<Column> columns =
        List.of(
            SourceValues.id(plan.events().require("distinct_id")).as("sent_id"),
            SourceValues.micros(plan.time()).as("time"),
            SourceValues.id(plan.insertId()).as("insert_id"),
            SourceValues.id(plan.events().require("event_name")).as("name"),
            SourceValues.ofColumns(properties, plan.report().calendar().zone()).as("typed"),
            SourceValues.picked(properties).as("picked"));
    Column[] all = Lists.plus(columns, new UserIds(plan, sources).columns()).toArray(Column[]::new);
    return plan.stretches().stream()
        .map(
            stretch -> sources.events().frame().where(SourceValues.isIn(stretch, plan)).select(all))
        .reduce(Dataset::union)
        .orElseThrow();
  }

  /** This may run Spark jobs. */
  Dataset<Row> rows() {
    Dataset<Row> events =
        new UserIds(plan, sources)
            .assign(events())
            .withColumn("phase", phases())
            .select(PackedEvent.COLUMNS.stream().map(functions::col).toArray(Column[]::new));
    return plan.profiles().map(profiles -> events.union(rowsOf(profiles))).orElse(events);
  }

  /** An event that a behaviour looks at comes twice, so that no history need be held. */
  private Column phases() {
    RequiredData required = plan.report().required();
    Column own = functions.lit(SortedRow.REPORT);
    if (!required.hasBehaviours()) {
      return own;
    }
    Column both = functions.array(functions.lit(SortedRow.BEHAVIOUR), own);
    return functions.explode(
        functions
            .when(SourceValues.isAmong(col("name"), required.behaviourNames()), both)
            .otherwise(functions.array(own)));
  }

  private Dataset<Row> rowsOf(SourceSchema profiles) {
    Column id = SourceValues.id(profiles.require("distinct_id"));
    Column none = SourceValues.nullText();
    return sources
        .table(EngineGrammar.PROFILES_SOURCE)
        .frame()
        .where(id.notEqual(""))
        .select(
            id,
            none,
            none,
            none,
            SourceValues.ofColumns(plan.profileProperties(), plan.report().calendar().zone()),
            SourceValues.picked(plan.profileProperties()),
            functions.lit(SortedRow.PROFILE),
            functions.lit(0L));
  }
}
