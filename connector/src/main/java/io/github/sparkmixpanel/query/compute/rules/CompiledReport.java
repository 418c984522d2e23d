package io.github.sparkmixpanel.query.compute.rules;

import io.github.sparkmixpanel.client.report.InlineReport;
import io.github.sparkmixpanel.client.report.Report;
import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.QueryKind;
import io.github.sparkmixpanel.query.compute.Cell;
import io.github.sparkmixpanel.query.compute.ProjectCalendar;
import io.github.sparkmixpanel.query.compute.ReportRules;
import io.github.sparkmixpanel.query.compute.RequiredData;
import io.github.sparkmixpanel.query.compute.Results;
import io.github.sparkmixpanel.query.compute.Tally;
import io.github.sparkmixpanel.query.compute.UserEvent;
import io.github.sparkmixpanel.query.compute.UserRules;
import io.github.sparkmixpanel.query.compute.UserState;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.query.parse.SharedGrammar;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.support.Lists;
import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A report that is ready to count: its columns, what it must read, and the rules of each period.
 */
public final class CompiledReport {
  /** All that it takes to make the same report again in another process. */
  public record Definition(QueryKind kind, Map<String, String> options, Instant now)
      implements Serializable {
    /** Relative dates count from today in the report's zone. */
    public static Definition of(QueryKind kind, Options given, Instant now) {
      ZoneId zone =
          kind.parse(given, LocalDate.ofInstant(now, ZoneOffset.UTC).plusDays(1))
              .settings()
              .get(EngineGrammar.REPORT_TIMEZONE);
      return new Definition(
          kind, kind.parse(given, LocalDate.ofInstant(now, zone)).settings().toOptions(), now);
    }

    public static Definition of(Query<?> query, Instant now) {
      RawOptions raw = new RawOptions(query.toOptions(), Map.of());
      return of(raw.resource().queryKind().orElseThrow(), raw.check(raw.resource()), now);
    }

    public Query<?> toQuery() {
      return Query.fromOptions(
          RawOptions.overlay(options, Map.of(Resource.OPTION.name(), Spelling.of(kind))));
    }

    public CompiledReport compile() {
      return new CompiledReport(this);
    }
  }

  private final QueryKind kind;
  private final QuerySettings settings;
  private final ProjectCalendar calendar;
  private final Duration sessionTimeout;
  private final RequiredData required = new RequiredData();
  private final List<ReportRules> periods;

  private CompiledReport(Definition definition) {
    kind = definition.kind();
    // The dates are fixed by now, and no zone is more than a day ahead of UTC.
    settings =
        kind.parse(
                definition.options(),
                LocalDate.ofInstant(definition.now(), ZoneOffset.UTC).plusDays(1))
            .settings();
    CoveredDays dates = CoveredDays.of(settings, definition.now());
    calendar = dates.calendar();
    sessionTimeout = settings.get(EngineGrammar.SESSION_TIMEOUT);
    periods =
        Lists.map(
            dates.periods(),
            range -> rulesOf(new ReportPeriod(settings, range, calendar, required)));
    refuseWhatIsMissing();
  }

  public QuerySettings settings() {
    return settings;
  }

  public ProjectCalendar calendar() {
    return calendar;
  }

  public RequiredData required() {
    return required;
  }

  /** Returns the days up to today from which events are needed, in order. */
  public Stream<LocalDate> daysRead() {
    return required.datedWindows().stream()
        .flatMap(
            window ->
                calendar
                    .dayOf(window.start())
                    .datesUntil(calendar.dayOf(window.end() - 1).plusDays(1)))
        .takeWhile(day -> !day.isAfter(calendar.today()))
        .distinct();
  }

  /** Returns whether the rules give whole rows, and no cells to add up. */
  public boolean isDetail() {
    return kind == QueryKind.SESSIONS || EngineGrammar.isDetail(settings);
  }

  /** Returns whether insert ids can be left unread. Copies may differ in their properties. */
  public boolean ignoresCopies() {
    return !required.hasBehaviours()
        && required.eventProperties().isEmpty()
        && periods.stream().allMatch(ReportRules::ignoresCopies);
  }

  public int periods() {
    return periods.size();
  }

  /** A flow must be narrowed to its commonest events before its rows are made. */
  public Optional<FlowRules> asFlow() {
    return Lists.only(FlowRules.class, periods).stream().findFirst();
  }

  /** A report without breakdowns has rows of zeros, even if nothing matched. */
  public boolean hasOneSegment() {
    return settings.get(SharedGrammar.GROUP_BY).isEmpty();
  }

  /** Returns those of the same report from Mixpanel, or those of {@code detail = users}. */
  public List<ResultColumn> columns() {
    if (kind == QueryKind.SESSIONS) {
      return SessionRules.COLUMNS;
    }
    InlineReport inline = kind.report(settings, calendar.today());
    return isDetail() ? DetailColumns.of(inline, settings) : Report.of(inline).columns();
  }

  /** Takes one of the results for each period. */
  public UserRules forUser(UserState user, List<Results> results) {
    UserRules current = periods.get(0).forUser(user, results.get(0));
    UserRules all =
        periods.size() == 1 ? current : both(current, periods.get(1).forUser(user, results.get(1)));
    return required.withSessions(all, calendar, sessionTimeout);
  }

  public Stream<List<@Nullable Object>> rows(
      int period, List<String> segment, Map<Cell, Tally> cells) {
    return periods.get(period).rows(segment, cells).map(row -> inPeriod(period, row));
  }

  /** Ends a row with the name of its period, if there are two. */
  public List<@Nullable Object> inPeriod(int period, List<@Nullable Object> row) {
    return periods.size() == 1
        ? row
        : new RowBuilder().addAll(row).add(CoveredDays.PERIOD_NAMES.get(period)).build();
  }

  private ReportRules rulesOf(ReportPeriod period) {
    return switch (kind) {
      case INSIGHTS -> new InsightsRules(period);
      case FUNNEL -> new FunnelRules(period);
      case RETENTION -> new RetentionRules(period);
      case FLOW -> new FlowRules(period);
      case SESSIONS -> new SessionRules(period);
    };
  }

  private void refuseWhatIsMissing() {
    if (settings.find(SharedGrammar.DATA_GROUP_ID).isPresent()
        && settings.find(EngineGrammar.GROUP_KEY).isEmpty()) {
      throw new ConfigException(
          "Option 'data_group_id' names a group key, but events do not say which property that is. Set group_key to it, or use engine = mixpanel.");
    }
    if (!required.profileProperties().isEmpty()
        && settings.find(EngineGrammar.PROFILES_SOURCE).isEmpty()) {
      Map.Entry<String, String> first = required.profileProperties().entrySet().iterator().next();
      throw new ConfigException(
          "Option '%s' uses the profile property %s, which events do not have. Set profiles_source. A filter on it also works with engine = mixpanel."
              .formatted(first.getValue(), Option.quote(first.getKey())));
    }
  }

  private static UserRules both(UserRules one, UserRules other) {
    return new UserRules() {
      @Override
      public void accept(UserEvent event) {
        one.accept(event);
        other.accept(event);
      }

      @Override
      public void finish() {
        one.finish();
        other.finish();
      }
    };
  }
}
