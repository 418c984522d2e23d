package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.error.QueryFault;
import io.github.sparkmixpanel.error.QueryValidationException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.parse.QuerySetting;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.query.parse.SharedGrammar;
import io.github.sparkmixpanel.query.sql.SqlPredicate;
import io.github.sparkmixpanel.support.Internal;
import io.github.sparkmixpanel.support.Lists;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The definition of a report. Immutable: each method returns a copy, and one that takes a list adds
 * to it. Nothing is checked until the query is read or {@linkplain #validate validated}.
 *
 * <pre>{@code
 * FunnelQuery funnel = FunnelQuery.of("Sign Up", "Purchase").where("country = 'US'").last(90);
 * spark.read().format("mixpanel").options(funnel.toOptions()).load();
 * }</pre>
 *
 * @param <Q> the kind of query
 */
public abstract sealed class Query<Q extends Query<Q>>
    permits ChartQuery, FlowQuery, SessionsQuery {
  private static final Option<QueryKind> RESOURCE =
      Option.of("resource", OptionTypes.choice(QueryKind.class), "The kind of report.");

  private final QuerySettings settings;

  Query(QuerySettings settings) {
    this.settings = settings;
  }

  /**
   * Parses {@code resource} and that report's own options.
   *
   * @throws QueryValidationException with all the faults
   */
  public static Query<?> fromOptions(Map<String, String> options) {
    QueryKind kind = Options.of(List.of(RESOURCE), options, Map.of()).get(RESOURCE);
    List<Option<?>> declared =
        Lists.plus(List.of(RESOURCE), OptionGroup.flatten(kind.groups().stream()));
    for (String key : options.keySet()) {
      if (declared.stream().noneMatch(option -> option.answersTo(key))) {
        throw Options.unknown(key, declared, "resource " + Spelling.of(kind), List.of());
      }
    }
    return kind.parse(Options.of(declared, options, Map.of()), today());
  }

  /** Covers so many days, up to today. */
  public Q last(int days) {
    return last(days, Unit.DAY);
  }

  public Q last(int count, Unit unit) {
    return with(SharedGrammar.LAST, new Span(count, unit));
  }

  public Q from(LocalDate date) {
    return with(SharedGrammar.FROM_DATE, date);
  }

  public Q to(LocalDate date) {
    return with(SharedGrammar.TO_DATE, date);
  }

  public Q where(Filter... filters) {
    return plus(SharedGrammar.WHERE, List.of(filters));
  }

  /** Filters by a SQL predicate, which is parsed at once. */
  public Q where(String predicate) {
    return plus(SharedGrammar.WHERE, Filters.sql(predicate, SqlPredicate::parseAll));
  }

  /** Counts the groups of this group key in place of users. Its id may be negative. */
  public Q dataGroup(long id) {
    return with(SharedGrammar.DATA_GROUP_ID, id);
  }

  public Q engine(Engine engine) {
    return with(EngineGrammar.ENGINE, engine);
  }

  /** Has Spark compute the report from this table or view of events. */
  public Q source(String table) {
    return with(EngineGrammar.SOURCE, table);
  }

  /** Names the source's column of days, by which Spark skips partitions. */
  public Q sourceDateColumn(String column) {
    return with(EngineGrammar.SOURCE_DATE_COLUMN, column);
  }

  /** Names the table or view that serves profile properties, when Spark computes the report. */
  public Q profilesSource(String table) {
    return with(EngineGrammar.PROFILES_SOURCE, table);
  }

  /** Names the table or view of identity mappings, when Spark computes the report. */
  public Q identitiesSource(String table) {
    return with(EngineGrammar.IDENTITIES_SOURCE, table);
  }

  /** Has Spark count the values of this event property in place of users. */
  public Q groupKey(String property) {
    return with(EngineGrammar.GROUP_KEY, property);
  }

  /** Tells Spark the project's time zone. */
  public Q reportTimezone(ZoneId zone) {
    return with(EngineGrammar.REPORT_TIMEZONE, zone);
  }

  /** Tells Spark the project's first day of the week. */
  public Q weekStart(DayOfWeek day) {
    return with(EngineGrammar.WEEK_START, day);
  }

  /** Tells Spark how much idle time ends the project's sessions. */
  public Q sessionTimeout(Duration idle) {
    return with(EngineGrammar.SESSION_TIMEOUT, idle);
  }

  /** Returns the options, {@code resource} included, that make a Spark read run this query. */
  public Map<String, String> toOptions() {
    Map<String, String> options = new LinkedHashMap<>(Map.of(RESOURCE.name(), Spelling.of(kind())));
    options.putAll(settings.toOptions());
    return Collections.unmodifiableMap(options);
  }

  /** Returns every fault, or none. Sends no request. */
  public List<QueryFault> validate() {
    try {
      fromOptions(toOptions());
      return List.of();
    } catch (QueryValidationException invalid) {
      return invalid.faults();
    }
  }

  /**
   * Returns the definition as Mixpanel would receive it. Sends no request.
   *
   * @throws QueryValidationException with all the faults
   */
  public String toBookmarkJson() {
    return kind().forMixpanel(fromOptions(toOptions()).settings, today()).bookmark();
  }

  abstract QueryKind kind();

  abstract Q copy(QuerySettings changed);

  /** Returns the typed values, by the settings that the grammars of {@code query.parse} declare. */
  @Internal
  public final QuerySettings settings() {
    return settings;
  }

  final <T> Q with(QuerySetting<T> setting, T value) {
    return copy(settings.with(setting, value));
  }

  final <T> Q plus(QuerySetting<List<T>> setting, List<? extends T> more) {
    return with(setting, Lists.plus(settings.get(setting), more));
  }

  private static LocalDate today() {
    return LocalDate.now(ZoneId.systemDefault());
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof Query<?> query
        && kind() == query.kind()
        && settings.equals(query.settings);
  }

  @Override
  public final int hashCode() {
    return settings.hashCode();
  }

  @Override
  public final String toString() {
    return toOptions().toString();
  }
}
