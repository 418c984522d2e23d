package io.github.sparkmixpanel.query.compute.source;

import io.github.sparkmixpanel.client.files.IdentityMapping;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.query.compute.RequiredData;
import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.parse.QuerySetting;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.support.Lists;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/** Decides what a report reads of its tables. Spark and DuckDB each put that in their own terms. */
public record ReadPlan(
    CompiledReport report,
    SourceSchema events,
    Optional<SourceSchema> profiles,
    Optional<SourceSchema> identities,
    Optional<SourceColumn> dateColumn) {
  public static final String DEVICE_PREFIX = "$device:";
  public static final String DEVICE_ID = "$device_id";
  public static final String USER_ID = "$user_id";

  /** A text of this form in a date column is a day. Any other keeps its row. */
  public static final String DAY_PATTERN = "^[0-9]{4}-?[0-9]{2}-?[0-9]{2}$";

  /** Of two copies of an event, the later to arrive counts. */
  static final String PROCESSED_AT = "mp_processing_time_ms";

  private static final String INSERT_ID = "$insert_id";

  /** Whose an event is. */
  public enum Users {
    /** It belongs to each value of the group key. */
    GROUPS,
    /** The table of identities says. */
    MAPPED,
    /** A device's events go to the first user who was seen with it. */
    LINKED_DEVICES,
    AS_SENT
  }

  /**
   * Events to read, by the table's own clock.
   *
   * @param from empty for all history
   * @param until is left out
   * @param names empty for all
   */
  public record Stretch(Optional<LocalDateTime> from, LocalDateTime until, Set<String> names) {
    /**
     * A date column may count in another zone, so this and {@link #lastDay} have a day's margin.
     */
    public LocalDate firstDay() {
      return from.map(time -> time.toLocalDate().minusDays(1)).orElse(LocalDate.of(1, 1, 1));
    }

    public LocalDate lastDay() {
      return until.minusNanos(1).toLocalDate().plusDays(1);
    }
  }

  /**
   * Checks that the tables have what the report needs.
   *
   * @param tables finds the table that an option names
   * @param knownDateColumn the one that the source itself names
   */
  public static ReadPlan of(
      CompiledReport report,
      SourceSchema events,
      Function<QuerySetting<String>, SourceSchema> tables,
      Optional<String> knownDateColumn) {
    QuerySettings settings = report.settings();
    events.require("event_name");
    events.require("distinct_id");
    requireTime(events);
    events.requireAll(report.required().eventProperties());
    settings
        .find(EngineGrammar.GROUP_KEY)
        .ifPresent(key -> events.requireAll(Map.of(key, EngineGrammar.GROUP_KEY.option().name())));

    Optional<SourceSchema> profiles =
        settings
            .find(EngineGrammar.PROFILES_SOURCE)
            .map(any -> tables.apply(EngineGrammar.PROFILES_SOURCE))
            .filter(any -> !report.required().profileProperties().isEmpty());
    profiles.ifPresent(table -> table.require("distinct_id"));
    profiles.ifPresent(table -> table.requireAll(report.required().profileProperties()));
    Optional<SourceSchema> identities =
        EngineGrammar.identitiesTable(settings)
            .map(any -> tables.apply(EngineGrammar.IDENTITIES_SOURCE));
    identities.ifPresent(
        table ->
            Stream.of(IdentityMapping.DISTINCT_ID, IdentityMapping.RESOLVED_DISTINCT_ID)
                .forEach(table::require));
    Optional<SourceColumn> dateColumn =
        settings
            .find(EngineGrammar.SOURCE_DATE_COLUMN)
            .map(name -> requireDays(events, name))
            .or(() -> knownDateColumn.flatMap(events::column));
    return new ReadPlan(report, events, profiles, identities, dateColumn);
  }

  public SourceColumn time() {
    return events.require("event_time");
  }

  public TimeScale timeScale() {
    return new TimeScale(
        time().kind() == SourceColumn.Kind.INSTANT ? ZoneOffset.UTC : report.calendar().zone(),
        time().kind() == SourceColumn.Kind.DATE);
  }

  /** No two overlap. */
  public List<Stretch> stretches() {
    return Lists.map(
        report.required().windows(),
        window ->
            new Stretch(
                Optional.of(window.start())
                    .filter(start -> start != RequiredData.Window.EVER)
                    .map(timeScale()::of),
                timeScale().of(window.end()),
                window.names()));
  }

  public PropertyPlan eventProperties() {
    Set<String> properties = new TreeSet<>(report.required().eventProperties().keySet());
    // Copies that differ in nothing that the report reads need not be told apart.
    if (!properties.isEmpty()) {
      properties.add(PROCESSED_AT);
    }
    return events.plan(properties);
  }

  public PropertyPlan profileProperties() {
    return profiles.orElseThrow().plan(report.required().profileProperties().keySet());
  }

  /** Without an insert id of any kind, {@code event_id} tells copies apart. */
  public PropertyPlan insertId() {
    if (report.ignoresCopies()) {
      return PropertyPlan.NONE;
    }
    return events
        .column("insert_id")
        .map(PropertyPlan::of)
        .or(() -> Optional.of(events.plan(List.of(INSERT_ID))).filter(plan -> !plan.isEmpty()))
        .or(() -> events.column("event_id").map(PropertyPlan::of))
        .orElse(PropertyPlan.NONE);
  }

  public Users users() {
    if (report.settings().find(EngineGrammar.GROUP_KEY).isPresent()) {
      return Users.GROUPS;
    }
    if (report.settings().find(EngineGrammar.IDENTITIES_SOURCE).isPresent()) {
      return identities.isPresent() ? Users.MAPPED : Users.AS_SENT;
    }
    return events.has(DEVICE_ID) && events.has(USER_ID) ? Users.LINKED_DEVICES : Users.AS_SENT;
  }

  public PropertyPlan groupKey() {
    return events.plan(List.of(report.settings().get(EngineGrammar.GROUP_KEY)));
  }

  private static void requireTime(SourceSchema events) {
    SourceColumn time = events.require("event_time");
    String fix =
        switch (time.kind()) {
          case INSTANT, WALL_CLOCK, DATE -> "";
          case WHOLE_NUMBER, NUMBER ->
              "convert it in a view, with timestamp_seconds, timestamp_millis or timestamp_micros as its unit demands"
                  + " (in DuckDB, to_timestamp, epoch_ms or make_timestamp)";
          default ->
              "cast it to TIMESTAMP in a view (in DuckDB to TIMESTAMPTZ, which heeds an offset)";
        };
    if (!fix.isEmpty()) {
      throw new ConfigException(
          "Option '%s' has an event_time of the type %s: %s."
              .formatted(events.option(), time.type(), fix));
    }
  }

  private static SourceColumn requireDays(SourceSchema events, String name) {
    return events
        .column(name)
        .filter(
            column ->
                Set.of(
                        SourceColumn.Kind.DATE,
                        SourceColumn.Kind.TEXT,
                        SourceColumn.Kind.WHOLE_NUMBER)
                    .contains(column.kind()))
        .orElseThrow(
            () ->
                new ConfigException(
                    "Option 'source_date_column' is %s: name a column of %s that is a DATE, or holds days such as 2025-03-01 or 20250301."
                        .formatted(Option.quote(name), events.option())));
  }
}
