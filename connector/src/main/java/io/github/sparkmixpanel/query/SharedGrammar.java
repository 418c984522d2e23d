package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.report.InlineReport;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/** The options that several kinds of report take. */
final class SharedGrammar {
  private static final int MAX_DAYS = 3650;
  private static final Span USUAL_PERIOD = new Span(30, Unit.DAY);

  static final Setting<Span> LAST =
      Setting.scalar(
              "last",
              new OptionType<>(
                  "a number of days, or a length such as 4 weeks or 6 months", Span::parse),
              "The period, ending today. At most 3,650 days.")
          .byDefault(USUAL_PERIOD);

  static final Setting<LocalDate> FROM_DATE =
      date("from_date", "The first day, in place of `last`.");

  static final Setting<LocalDate> TO_DATE = date("to_date", "The last day. Defaults to today.");

  static final Setting<List<Filter>> WHERE =
      Setting.<List<Filter>>of(
              "where",
              "a SQL predicate, or JSON",
              node -> FiltersSyntax.readAll(node, FilterPlace.whereOf(node.reading().kind())),
              filters -> Fields.array(filters, FilterSyntax::write).toString(),
              "Filters for the whole report.")
          .orElse(List.of());

  static final Setting<Long> DATA_GROUP_ID =
      Setting.scalar(
          "data_group_id",
          new OptionType<>("a positive whole number, or a negative one", SharedGrammar::signedId),
          "Count groups of this key, not users.");

  static final Setting<Unit> UNIT =
      Setting.scalar(
              "unit",
              OptionTypes.choice(Unit.range(Unit.HOUR, Unit.QUARTER)),
              "The width of each point in time. Retention takes day, week or month.")
          .byDefault(Unit.DAY);

  static final Setting<List<GroupBy>> GROUP_BY =
      GroupBySyntax.setting("group_by", "Breakdowns. Each adds a column.");

  static final Setting<TimeComparison> TIME_COMPARISON =
      Setting.of(
          "time_comparison",
          "JSON, such as {\"relative\": \"week\"}",
          node -> comparison(node.structured()),
          comparison ->
              Fields.none()
                  .put(Spelling.of(comparison.kind()), comparison.value())
                  .toJson()
                  .toString(),
          "Also return an earlier period, and add the column `period`.");

  static final Setting<Integer> LIMIT =
      Setting.scalar(
              "limit",
              OptionTypes.integer(1, InlineReport.MAX_LIMIT),
              "The most segments. Only a read can set it, not a session or a catalog.")
          .byDefault(InlineReport.DEFAULT_LIMIT);

  static final List<Setting<?>> OF_ALL = List.of(LAST, FROM_DATE, TO_DATE, WHERE, DATA_GROUP_ID);

  static final List<Setting<?>> OF_CHARTS = List.of(UNIT, GROUP_BY, TIME_COMPARISON, LIMIT);

  private SharedGrammar() {}

  static void check(Settings settings, Reading reading) {
    Node last = reading.node(LAST);
    Node from = reading.node(FROM_DATE);
    Node to = reading.node(TO_DATE);
    long days = settings.get(LAST).daysBefore(reading.today());
    last.require(days >= 1 && days <= MAX_DAYS, Code.INVALID_VALUE, "give 1 to 3,650 days");
    last.require(
        !from.isPresent() || settings.get(LAST).equals(USUAL_PERIOD),
        Code.CONFLICT,
        "it conflicts with from_date; keep one");
    MetricSyntax.requireFor(from, to.isPresent(), "to_date");
    LocalDate end = settings.find(TO_DATE).orElse(reading.today());
    from.require(
        settings.find(FROM_DATE).filter(end::isBefore).isEmpty(),
        Code.CONFLICT,
        "it is after to_date, which is " + end,
        to);
  }

  /** Returns the first and the last day, if the period is given by dates. */
  static Optional<List<String>> dates(Settings settings, LocalDate today) {
    return settings
        .find(FROM_DATE)
        .map(from -> List.of(from.toString(), settings.find(TO_DATE).orElse(today).toString()));
  }

  /** Mixpanel's client only ever sends days. */
  static Span lastDays(Settings settings, LocalDate today) {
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

  private static Setting<LocalDate> date(String name, String doc) {
    return Setting.of(name, OptionTypes.DATE.expected(), Node::date, LocalDate::toString, doc);
  }

  private static TimeComparison comparison(Node node) {
    node.allowOnly("relative", "absolute_start", "absolute_end");
    node.require(
        node.json().size() == 1,
        Code.INVALID_VALUE,
        "give exactly one of relative, absolute_start and absolute_end");
    if (node.has("absolute_start")) {
      return TimeComparison.startingOn(node.get("absolute_start").date());
    }
    return node.has("absolute_end")
        ? TimeComparison.endingOn(node.get("absolute_end").date())
        : TimeComparison.previous(node.get("relative").choice(Unit.range(Unit.DAY, Unit.YEAR)));
  }
}
