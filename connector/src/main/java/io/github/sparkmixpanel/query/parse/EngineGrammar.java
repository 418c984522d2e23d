package io.github.sparkmixpanel.query.parse;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.query.Engine;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;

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
          PROFILES_SOURCE,
          IDENTITIES_SOURCE,
          GROUP_KEY,
          REPORT_TIMEZONE,
          WEEK_START,
          SESSION_TIMEOUT);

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
        .valueOf(DETAIL)
        .require(
            !isDetail(settings) || isComputed(settings),
            Code.UNSUPPORTED,
            "Mixpanel does not give it; set source, or engine = spark");
  }
}
