package io.github.sparkmixpanel.spark.compute;

import static org.apache.spark.sql.functions.col;

import io.github.sparkmixpanel.client.files.IdentityMapping;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/**
 * Decides whose each event is. It adds the column {@code user} to rows that have {@code sent_id}.
 */
record UserIds(ReportSources sources, QuerySettings settings) {
  private static final String DEVICE_PREFIX = "$device:";
  private static final String DEVICE_ID = "$device_id";
  private static final String USER_ID = "$user_id";

  /** Returns what else to select from the events for {@link #assign}. */
  List<Column> columns() {
    SourceTable events = sources.events();
    Optional<String> groupKey = settings.find(EngineGrammar.GROUP_KEY);
    if (groupKey.isPresent()) {
      return List.of(events.textOf(groupKey.get()).as("group"));
    }
    return linksDevices() && sources.isDownload() ? linkColumns() : List.of();
  }

  /** This may run Spark jobs. */
  Dataset<Row> assign(Dataset<Row> events) {
    if (settings.find(EngineGrammar.GROUP_KEY).isPresent()) {
      // An event belongs to each group of a list, and without a group to none.
      return events
          .withColumn(
              "user",
              functions.expr(
                  "explode(array_distinct(coalesce(from_json(if(startswith(`group`, '['), `group`, NULL), 'ARRAY<STRING>'), array(`group`))))"))
          .where(col("user").notEqual(""));
    }
    if (sources.identities().isPresent()) {
      return mapped(events, mappingsOf(sources.identities().get()));
    }
    if (linksDevices()) {
      // A download is kept on the executors, since it is read three times.
      Dataset<Row> kept = sources.isDownload() ? events.localCheckpoint() : events;
      boolean hasDevices = !kept.where(col("sent_id").startsWith(DEVICE_PREFIX)).isEmpty();
      return hasDevices
          ? mapped(kept, links(sources.isDownload() ? kept : allEvents()))
          : asSent(kept);
    }
    return asSent(events);
  }

  private boolean linksDevices() {
    return settings.find(EngineGrammar.IDENTITIES_SOURCE).isEmpty()
        && sources.events().has(DEVICE_ID)
        && sources.events().has(USER_ID);
  }

  private List<Column> linkColumns() {
    return List.of(
        sources.events().textOf(DEVICE_ID).as("device"),
        sources.events().textOf(USER_ID).as("owner"));
  }

  /** A device may have been linked by any event, on any day. */
  private Dataset<Row> allEvents() {
    return sources
        .events()
        .frame()
        .select(
            Lists.plus(linkColumns(), List.of(functions.unix_millis(col("event_time")).as("time")))
                .toArray(Column[]::new));
  }

  /** A device belongs to the first user who was seen with it. */
  private static Dataset<Row> links(Dataset<Row> events) {
    return events
        .where("device <> '' AND owner <> ''")
        .groupBy(functions.concat(functions.lit(DEVICE_PREFIX), col("device")).as("sent_id"))
        .agg(functions.expr("min(struct(`time`, owner)).owner").as("resolved"));
  }

  /** Two mappings of one id would repeat its events, or count them for the wrong user. */
  private static Dataset<Row> mappingsOf(SourceTable identities) {
    return identities
        .frame()
        .select(
            identities.text(IdentityMapping.DISTINCT_ID).as("sent_id"),
            identities.text(IdentityMapping.RESOLVED_DISTINCT_ID).as("resolved"))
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
        .withColumn("sent_id", SourceTable.nullText());
  }
}
