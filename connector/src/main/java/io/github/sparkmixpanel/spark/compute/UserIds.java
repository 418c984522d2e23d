package io.github.sparkmixpanel.spark.compute;

import static org.apache.spark.sql.functions.col;

import io.github.sparkmixpanel.client.files.IdentityMapping;
import io.github.sparkmixpanel.query.compute.source.ReadPlan;
import io.github.sparkmixpanel.query.compute.source.SourceSchema;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/**
 * Decides whose each event is. It adds the column {@code user} to rows that have {@code sent_id}.
 */
record UserIds(ReadPlan plan, ReportSources sources) {
  /** Returns what else to select from the events for {@link #assign}. */
  List<Column> columns() {
    return switch (plan.users()) {
      case GROUPS -> List.of(SourceValues.id(plan.groupKey()).as("group"));
      case LINKED_DEVICES -> sources.events().isDownload() ? linkColumns() : List.of();
      case MAPPED, AS_SENT -> List.of();
    };
  }

  /** This may run Spark jobs. */
  Dataset<Row> assign(Dataset<Row> events) {
    return switch (plan.users()) {
      case GROUPS -> byGroup(events);
      case MAPPED -> mapped(events, mappings());
      case LINKED_DEVICES -> linked(events);
      case AS_SENT -> asSent(events);
    };
  }

  /** An event belongs to each group of a list, and without a group to none. */
  private static Dataset<Row> byGroup(Dataset<Row> events) {
    return events
        .withColumn(
            "user",
            functions.expr(
                "explode(array_distinct(coalesce(from_json(if(startswith(`group`, '['), `group`, NULL), 'ARRAY<STRING>'), array(`group`))))"))
        .where(col("user").notEqual(""));
  }

  private Dataset<Row> linked(Dataset<Row> events) {
    // A download is kept on the executors, since it is read three times.
    boolean isDownload = sources.events().isDownload();
    Dataset<Row> kept = isDownload ? events.localCheckpoint() : events;
    boolean hasDevices = !kept.where(col("sent_id").startsWith(ReadPlan.DEVICE_PREFIX)).isEmpty();
    return hasDevices ? mapped(kept, links(isDownload ? kept : allEvents())) : asSent(kept);
  }

  private List<Column> linkColumns() {
    return List.of(
        SourceValues.id(plan.events().plan(List.of(ReadPlan.DEVICE_ID))).as("device"),
        SourceValues.id(plan.events().plan(List.of(ReadPlan.USER_ID))).as("owner"));
  }

  /** A device may have been linked by any event, on any day. */
  private Dataset<Row> allEvents() {
    return sources
        .events()
        .frame()
        .select(
            Lists.plus(linkColumns(), List.of(SourceValues.micros(plan.time()).as("time")))
                .toArray(Column[]::new));
  }

  /** A device belongs to the first user who was seen with it. */
  private static Dataset<Row> links(Dataset<Row> events) {
    return events
        .where("device <> '' AND owner <> ''")
        .groupBy(
            functions.concat(functions.lit(ReadPlan.DEVICE_PREFIX), col("device")).as("sent_id"))
        .agg(functions.expr("min(struct(`time`, owner)).owner").as("resolved"));
  }

  /** Two mappings of one id would repeat its events, or count them for the wrong user. */
  private Dataset<Row> mappings() {
    SourceSchema identities = plan.identities().orElseThrow();
    return sources
        .table(EngineGrammar.IDENTITIES_SOURCE)
        .frame()
        .select(
            SourceValues.id(identities.require(IdentityMapping.DISTINCT_ID)).as("sent_id"),
            SourceValues.id(identities.require(IdentityMapping.RESOLVED_DISTINCT_ID))
                .as("resolved"))
        .where("resolved <> '' AND sent_id <> ''")
        .groupBy("sent_id")
        .agg(
            functions
                .expr(
                    "if(min(resolved) = max(resolved), min(resolved), raise_error(concat('identities_source maps ', sent_id, ' to several users: keep one row for each distinct_id.')))")
                .as("resolved"));
  }

  private static Dataset<Row> mapped(Dataset<Row> events, Dataset<Row> mappings) {
    return events
        .join(mappings, "sent_id", "left")
        .withColumn("user", functions.expr("coalesce(resolved, sent_id, '')"));
  }

  /** The id is then not shuffled twice. */
  private static Dataset<Row> asSent(Dataset<Row> events) {
    return events
        .withColumn("user", functions.expr("coalesce(sent_id, '')"))
        .withColumn("sent_id", SourceValues.nullText());
  }
}
