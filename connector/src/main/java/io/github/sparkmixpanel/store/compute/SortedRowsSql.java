package io.github.sparkmixpanel.store.compute;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.client.files.IdentityMapping;
import io.github.sparkmixpanel.query.compute.RequiredData;
import io.github.sparkmixpanel.query.compute.source.PropertyPlan;
import io.github.sparkmixpanel.query.compute.source.ReadPlan;
import io.github.sparkmixpanel.query.compute.source.SortedRow;
import io.github.sparkmixpanel.query.compute.source.SourceSchema;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.parse.QuerySetting;
import io.github.sparkmixpanel.store.sql.Sql;
import java.util.List;
import java.util.function.Function;

/** The query that selects a report's rows, gives each its user and sorts them as Spark does. */
record SortedRowsSql(ReadPlan plan, Function<QuerySetting<String>, StoredTable> tables) {
  /** Returns a query that has a row if any event to read is of a device. */
  String ofAnyDevice() {
    return "SELECT 1 FROM (%s) WHERE starts_with(sent_id, %s) LIMIT 1"
        .formatted(events(), Sql.text(ReadPlan.DEVICE_PREFIX));
  }

  /** Its columns are those that {@link StoredRow} reads. */
  String sorted(ReadPlan.Users users) {
    return """
        SELECT coalesce(owner, ''), phase, micros, coalesce(insert_id, ''), coalesce(name, ''), coalesce(sent_id, ''), typed, picked
        FROM (SELECT owner, %s AS phase, micros, insert_id, name, sent_id, typed, picked FROM (%s)%s)
        ORDER BY encode(coalesce(owner, '')), phase, micros, encode(coalesce(insert_id, '')),
          strlen(name), encode(name), strlen(coalesce(sent_id, '')), encode(coalesce(sent_id, '')), strlen(typed), typed, strlen(picked), picked"""
        .formatted(phases(), owned(users), plan.profiles().map(this::andProfiles).orElse(""));
  }

  private String events() {
    PropertyPlan properties = plan.eventProperties();
    return "SELECT %s AS sent_id, %s AS micros, %s AS insert_id, %s AS name, %s AS typed, %s AS picked, %s AS groups FROM %s WHERE %s"
        .formatted(
            StoredValues.id(plan.events().require("distinct_id")),
            StoredValues.micros(plan.time()),
            StoredValues.id(plan.insertId()),
            StoredValues.id(plan.events().require("event_name")),
            StoredValues.ofColumns(properties),
            StoredValues.picked(properties),
            plan.users() == ReadPlan.Users.GROUPS
                ? StoredValues.id(plan.groupKey())
                : StoredValues.NO_TEXT,
            from(EngineGrammar.SOURCE),
            plan.stretches().stream()
                .map(stretch -> StoredValues.isIn(stretch, plan))
                .collect(joining(" OR ")));
  }

  private String owned(ReadPlan.Users users) {
    String mapped =
        "SELECT *, coalesce(resolved, sent_id) AS owner FROM (%s) LEFT JOIN (%s) USING (sent_id)";
    return switch (users) {
      case GROUPS ->
          """
          FROM (SELECT *, unnest(list_distinct(CASE WHEN starts_with(groups, '[') AND json_valid(groups)
            THEN groups ->> '$[*]' ELSE [groups] END)) AS owner FROM (%s)) WHERE owner <> ''"""
              .formatted(events());
      case MAPPED -> mapped.formatted(events(), mappings());
      case LINKED_DEVICES -> mapped.formatted(events(), links());
      case AS_SENT -> "SELECT *, sent_id AS owner FROM (%s)".formatted(events());
    };
  }

  /** A device belongs to the first user who was seen with it, by any event on any day. */
  private String links() {
    return """
        SELECT %s || device AS sent_id, min({'micros': micros, 'id': id}).id AS resolved
        FROM (SELECT %s AS device, %s AS id, %s AS micros FROM %s) WHERE device <> '' AND id <> '' GROUP BY device"""
        .formatted(
            Sql.text(ReadPlan.DEVICE_PREFIX),
            StoredValues.id(plan.events().plan(List.of(ReadPlan.DEVICE_ID))),
            StoredValues.id(plan.events().plan(List.of(ReadPlan.USER_ID))),
            StoredValues.micros(plan.time()),
            from(EngineGrammar.SOURCE));
  }

  /** Two mappings of one id would repeat its events, or count them for the wrong user. */
  private String mappings() {
    SourceSchema identities = plan.identities().orElseThrow();
    return """
        SELECT sent_id, CASE WHEN min(id) = max(id) THEN min(id)
          ELSE error('identities_source maps ' || sent_id || ' to several users: keep one row for each distinct_id.') END AS resolved
        FROM (SELECT %s AS sent_id, %s AS id FROM %s) WHERE id <> '' AND sent_id <> '' GROUP BY sent_id"""
        .formatted(
            StoredValues.id(identities.require(IdentityMapping.DISTINCT_ID)),
            StoredValues.id(identities.require(IdentityMapping.RESOLVED_DISTINCT_ID)),
            from(EngineGrammar.IDENTITIES_SOURCE));
  }

  private String phases() {
    RequiredData required = plan.report().required();
    return required.hasBehaviours()
        ? "unnest(CASE WHEN %1$s THEN [%2$s, %3$s] ELSE [%3$s] END)"
            .formatted(
                StoredValues.isAmong("name", required.behaviourNames()),
                SortedRow.BEHAVIOUR,
                SortedRow.REPORT)
        : Integer.toString(SortedRow.REPORT);
  }

  private String andProfiles(SourceSchema profiles) {
    return " UNION ALL SELECT %1$s, %2$s, 0, NULL, NULL, NULL, %3$s, %4$s FROM %5$s WHERE %1$s <> ''"
        .formatted(
            StoredValues.id(profiles.require("distinct_id")),
            SortedRow.PROFILE,
            StoredValues.ofColumns(plan.profileProperties()),
            StoredValues.picked(plan.profileProperties()),
            from(EngineGrammar.PROFILES_SOURCE));
  }

  private String from(QuerySetting<String> option) {
    return tables.apply(option).sql() + " AS source";
  }
}
