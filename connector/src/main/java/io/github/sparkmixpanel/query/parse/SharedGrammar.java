package io.github.sparkmixpanel.query.parse;

import io.github.sparkmixpanel.client.report.InlineReport;
import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.Filter;
import io.github.sparkmixpanel.query.GroupBy;
import io.github.sparkmixpanel.query.Span;
import io.github.sparkmixpanel.query.TimeComparison;
import io.github.sparkmixpanel.query.Unit;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/** The options that several kinds of report take. */
public final class SharedGrammar {
  private static final int MAX_DAYS = 3650;
  private static final Span USUAL_PERIOD = new Span(30, Unit.DAY);

  public static final QuerySetting<Span> LAST =
      QuerySetting.scalar("last", Span.TYPE, "The period, ending today. At most 3,650 days.")
          .byDefault(USUAL_PERIOD);

  public static final QuerySetting<LocalDate> FROM_DATE =
      date("from_date", "The first day, in place of `last`.");

  public static final QuerySetting<LocalDate> TO_DATE =
      date("to_date", "The last day. Defaults to today.");

  public static final QuerySetting<List<Filter>> WHERE =
      QuerySetting.<List<Filter>>of(
              "where",
              "a SQL predicate, or JSON",
              value -> FiltersSyntax.readAll(value, FilterPlace.whereOf(value.faults().kind())),
              filters -> JsonFields.array(filters, FilterSyntax::write).toString(),
              "Filters for the whole report.")
          .orElse(List.of());

  public static final QuerySetting<Long> DATA_GROUP_ID =
      QuerySetting.scalar(
          "data_group_id",
          new OptionType<>("a positive whole number, or a negative one", SharedGrammar::signedId),
          "Count groups of this key, not users.");

  public static final QuerySetting<Unit> UNIT =
      QuerySetting.scalar(
              "unit",
              OptionTypes.choice(Unit.range(Unit.HOUR, Unit.QUARTER)),
              "The width of each point in time. Retention takes day, week or month.")
          .byDefault(Unit.DAY);

  public static final QuerySetting<List<GroupBy>> GROUP_BY =
      GroupBySyntax.setting("group_by", "Breakdowns. Each adds a column.");

  public static final QuerySetting<TimeComparison> TIME_COMPARISON =
      QuerySetting.of(
          "time_comparison",
          "JSON, such as {\"relative\": \"week\"}",
          value -> comparison(value.structured()),
          comparison ->
              JsonFields.none()
                  .put(Spelling.of(comparison.kind()), comparison.value())
                  .toJson()
                  .toString(),
          "Also return an earlier period, and add the column `period`.");

  public static final QuerySetting<Integer> LIMIT =
      QuerySetting.scalar(
              "limit",
              OptionTypes.integer(1, InlineReport.MAX_LIMIT),
              "The most segments. Only a read can set it, not a session or a catalog.")
          .byDefault(InlineReport.DEFAULT_LIMIT);

  public static final List<QuerySetting<?>> OF_ALL =
      List.of(LAST, FROM_DATE, TO_DATE, WHERE, DATA_GROUP_ID);

  public static final List<QuerySetting<?>> OF_CHARTS =
      List.of(UNIT, GROUP_BY, TIME_COMPARISON, LIMIT);

  private SharedGrammar() {}

  public static void check(QuerySettings settings, FaultCollector faults) {
    OptionValue last = faults.valueOf(LAST);
    OptionValue from = faults.valueOf(FROM_DATE);
    OptionValue to = faults.valueOf(TO_DATE);
    long days = settings.get(LAST).daysBefore(faults.today());
    last.require(days >= 1 && days <= MAX_DAYS, Code.INVALID_VALUE, "give 1 to 3,650 days");
    last.require(
        !from.isPresent() || settings.get(LAST).equals(USUAL_PERIOD),
        Code.CONFLICT,
        "it conflicts with from_date; keep one");
    MetricSyntax.requireFor(from, to.isPresent(), "to_date");
    LocalDate end = settings.find(TO_DATE).orElse(faults.today());
    from.require(
        settings.find(FROM_DATE).filter(end::isBefore).isEmpty(),
        Code.CONFLICT,
        "it is after to_date, which is " + end,
        to);
  }

  /** Returns the first and the last day, if the period is given by dates. */
  public static Optional<List<String>> dates(QuerySettings settings, LocalDate today) {
    return settings
        .find(FROM_DATE)
        .map(from -> List.of(from.toString(), settings.find(TO_DATE).orElse(today).toString()));
  }

  /** Mixpanel's client only ever sends days. */
  public static Span lastDays(QuerySettings settings, LocalDate today) {
    return new Span((int) settings.get(LAST).daysBefore(today), Unit.DAY);
  }

  /** A group key's id is any 64 bits, so it may be negative. */
  private static Optional<Long> signedId(String text) {
    if (text.equals(String.valueOf(Long.MIN_VALUE))) {
      return Optional.of(Long.MIN_VALUE);
    }
    return text.matches("-\\d.*")
        ? OptionTypes.ID.parser().apply(text.substring(1)).map(id -> -id)
        : OptionTypes.ID.parser().apply(text);
  }

  private static QuerySetting<LocalDate> date(String name, String doc) {
    return QuerySetting.of(
        name, OptionTypes.DATE.expected(), OptionValue::date, LocalDate::toString, doc);
  }

  private static TimeComparison comparison(OptionValue value) {
    value.allowOnly("relative", "absolute_start", "absolute_end");
    value.require(
        value.json().size() == 1,
        Code.INVALID_VALUE,
        "give exactly one of relative, absolute_start and absolute_end");
    if (value.has("absolute_start")) {
      return TimeComparison.startingOn(value.get("absolute_start").date());
    }
    return value.has("absolute_end")
        ? TimeComparison.endingOn(value.get("absolute_end").date())
        : TimeComparison.previous(value.get("relative").choice(Unit.range(Unit.DAY, Unit.YEAR)));
  }
}
