package io.github.sparkmixpanel.query.parse;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.query.Engine;
import io.github.sparkmixpanel.query.EventMetric;
import io.github.sparkmixpanel.query.Filters;
import io.github.sparkmixpanel.query.FlowStep;
import io.github.sparkmixpanel.query.FunnelStep;
import io.github.sparkmixpanel.query.RetentionEvent;
import io.github.sparkmixpanel.support.Lists;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The options of a report that Spark computes. Mixpanel's engine has its own settings and sources.
 */
public final class EngineGrammar {
  /** What a row of a funnel or of retention stands for. */
  public enum Detail {
    TOTALS,
    USERS
  }

  /** As {@code identities_source}, this turns all merging of ids off. */
  public static final String NO_IDENTITIES = "none";

  public static final QuerySetting<Engine> ENGINE =
      QuerySetting.choice(
          "engine",
          Engine.class,
          "Defaults to `spark` with a `source`, and otherwise to `mixpanel`.");
  public static final QuerySetting<String> SOURCE =
      QuerySetting.name(
          "source",
          "A Spark table or view of events. Without it, `engine = spark` reads the export.");
  public static final QuerySetting<String> SOURCE_DATE_COLUMN =
      QuerySetting.name(
          "source_date_column",
          "The column of `source` that holds each event's day, so that only those partitions are read. A synced table needs none.");

  public static final QuerySetting<String> PROFILES_SOURCE =
      QuerySetting.name("profiles_source", "A table or view of profiles, for `user.*`.");
  public static final QuerySetting<String> IDENTITIES_SOURCE =
      QuerySetting.name(
          "identities_source",
          "A table or view of identity mappings, or `none` to take every `distinct_id` as it is.");
  public static final QuerySetting<String> GROUP_KEY =
      QuerySetting.name("group_key", "The event property behind `data_group_id`.");
  public static final QuerySetting<ZoneId> REPORT_TIMEZONE =
      QuerySetting.scalar(
              "report_timezone", OptionTypes.ZONE, "The project's zone, in which days begin.")
          .byDefault(ZoneId.of("UTC"));
  public static final QuerySetting<DayOfWeek> WEEK_START =
      QuerySetting.choice("week_start", DayOfWeek.class, "The project's first day of the week.")
          .byDefault(DayOfWeek.MONDAY);
  public static final QuerySetting<Duration> SESSION_TIMEOUT =
      QuerySetting.scalar(
              "session_timeout", OptionTypes.DURATION, "The idle time that ends a session.")
          .byDefault(Duration.ofMinutes(30));
  public static final QuerySetting<Detail> DETAIL =
      QuerySetting.choice(
              "detail",
              Detail.class,
              "`users` gives a row for each attempt or retained user. It needs Spark's engine.")
          .byDefault(Detail.TOTALS);

  public static final List<QuerySetting<?>> ALL =
      List.of(
          ENGINE,
          SOURCE,
          SOURCE_DATE_COLUMN,
          PROFILES_SOURCE,
          IDENTITIES_SOURCE,
          GROUP_KEY,
          REPORT_TIMEZONE,
          WEEK_START,
          SESSION_TIMEOUT);

  /** The options of {@code load("sessions")}, beside those of its dates. */
  public static final List<QuerySetting<?>> OF_SESSIONS =
      ALL.stream()
          .filter(setting -> !setting.equals(PROFILES_SOURCE) && !setting.equals(WEEK_START))
          .toList();

  private static final String ONLY_IN_SPARK =
      "Mixpanel does not give it; set source, or engine = spark";

  private EngineGrammar() {}

  public static boolean isComputed(QuerySettings settings) {
    return settings
        .find(ENGINE)
        .map(Engine.SPARK::equals)
        .orElse(settings.find(SOURCE).isPresent());
  }

  public static boolean isDetail(QuerySettings settings) {
    return settings.get(DETAIL) == Detail.USERS;
  }

  public static void check(QuerySettings settings, FaultCollector faults) {
    OptionValue source = faults.valueOf(SOURCE);
    source.require(
        !source.isPresent() || isComputed(settings),
        Code.CONFLICT,
        "it conflicts with engine = mixpanel; keep one");
    faults
        .valueOf(GROUP_KEY)
        .require(
            settings.find(GROUP_KEY).isEmpty()
                || isComputed(settings)
                || settings.find(SharedGrammar.DATA_GROUP_ID).isPresent(),
            Code.CONFLICT,
            "Mixpanel knows a group key only by its id; set data_group_id too");
    faults
        .valueOf(SOURCE_DATE_COLUMN)
        .require(
            settings.find(SOURCE_DATE_COLUMN).isEmpty() || isComputed(settings),
            Code.CONFLICT,
            "it needs a source");
    if (!isComputed(settings)) {
      faults.valueOf(DETAIL).require(!isDetail(settings), Code.UNSUPPORTED, ONLY_IN_SPARK);
      faults
          .valueOf(FunnelGrammar.ATTRIBUTION)
          .require(
              settings.find(FunnelGrammar.ATTRIBUTION).isEmpty(), Code.UNSUPPORTED, ONLY_IN_SPARK);
      firstTimeIn(settings)
          .ifPresent(
              setting ->
                  faults
                      .valueOf(setting)
                      .fault(
                          Code.UNSUPPORTED,
                          "only Spark computes first_time; set source, or files and engine = spark"));
    }
  }

  /** Returns the option, if any, that asks for a user's first event. */
  public static Optional<QuerySetting<?>> firstTimeIn(QuerySettings settings) {
    return Stream.of(
            asksForFirstTime(
                InsightsGrammar.EVENTS,
                Lists.only(EventMetric.class, settings.get(InsightsGrammar.EVENTS)).stream()
                    .map(EventMetric::filters)),
            asksForFirstTime(
                FunnelGrammar.STEPS,
                settings.get(FunnelGrammar.STEPS).stream().map(FunnelStep::filters)),
            asksForFirstTime(
                RetentionGrammar.BORN_EVENT,
                settings.find(RetentionGrammar.BORN_EVENT).stream().map(RetentionEvent::filters)),
            asksForFirstTime(
                RetentionGrammar.RETURN_EVENT,
                settings.find(RetentionGrammar.RETURN_EVENT).stream().map(RetentionEvent::filters)),
            asksForFirstTime(
                FlowGrammar.EVENT, settings.get(FlowGrammar.EVENT).stream().map(FlowStep::filters)))
        .flatMap(Optional::stream)
        .findFirst();
  }

  /** Returns the settings of the same report from Mixpanel, which has no rows for users. */
  public static QuerySettings forMixpanel(QuerySettings settings) {
    return settings.without(List.of(ENGINE, SOURCE, SOURCE_DATE_COLUMN, GROUP_KEY, DETAIL));
  }

  private static Optional<QuerySetting<?>> asksForFirstTime(
      QuerySetting<?> setting, Stream<Filters> filters) {
    return filters.anyMatch(Filters::isFirstTime) ? Optional.of(setting) : Optional.empty();
  }

  /** Returns the table of identities, unless there is none or the user has turned merging off. */
  public static Optional<String> identitiesTable(QuerySettings settings) {
    return settings.find(IDENTITIES_SOURCE).filter(name -> !name.equals(NO_IDENTITIES));
  }
}
