package io.github.sparkmixpanel.query.parse;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.Count;
import io.github.sparkmixpanel.query.DidEvent;
import io.github.sparkmixpanel.query.Span;
import io.github.sparkmixpanel.query.Unit;
import io.github.sparkmixpanel.support.Lists;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;

/** Reads and writes a {@link DidEvent} as options spell it. */
final class DidEventSyntax {
  private static final List<String> COUNTS = List.of("at_least", "at_most", "exactly");

  private static final List<String> WINDOWS =
      List.of("within_days", "within_weeks", "within_months", "from_date");

  private DidEventSyntax() {}

  static DidEvent did(OptionValue input) {
    allow(
        input,
        Lists.plus(List.of("did_event", "where", "aggregation", "aggregation_property"), COUNTS));
    OptionValue aggregation = input.get("aggregation");
    OptionValue property = input.get("aggregation_property");
    DidEvent.Aggregate aggregate =
        aggregation.isPresent() || property.isPresent()
            ? new DidEvent.Aggregate(
                aggregation.choice(DidEvent.Aggregation.class), property.name())
            : null;
    String test = oneOf(input, COUNTS);
    OptionValue number = input.get(test);
    return new DidEvent(
        input.get("did_event").name(),
        Count.of(
            Count.Test.valueOf(test.toUpperCase(Locale.ROOT)),
            aggregate == null ? BigDecimal.valueOf(number.atLeast(0)) : number.notNegative()),
        window(input),
        FiltersSyntax.readAll(input.get("where"), FilterPlace.BEHAVIOR),
        aggregate);
  }

  static DidEvent didNot(OptionValue input) {
    allow(input, List.of("did_not_do_event"));
    return new DidEvent(
        input.get("did_not_do_event").name(),
        Count.of(Count.Test.EXACTLY, 0),
        window(input),
        List.of(),
        null);
  }

  static JsonFields write(DidEvent did) {
    JsonFields fields =
        JsonFields.none()
            .put("did_event", did.event())
            .put(Spelling.of(did.count().test()), did.count().number())
            .put("where", did.filters(), FilterSyntax::write);
    if (did.window() instanceof DidEvent.Recent recent) {
      fields.put("within_" + Spelling.of(recent.span().unit()) + "s", recent.span().count());
    } else if (did.window() instanceof DidEvent.Dates dates) {
      fields.putAll(dates.toFields());
    }
    DidEvent.Aggregate aggregate = did.aggregate();
    return aggregate == null
        ? fields
        : fields
            .put("aggregation", aggregate.aggregation())
            .put("aggregation_property", aggregate.property());
  }

  private static DidEvent.Window window(OptionValue input) {
    String field = oneOf(input, WINDOWS);
    OptionValue value = input.get(field);
    OptionValue to = input.get("to_date");
    if (field.equals("from_date")) {
      DidEvent.Dates dates = new DidEvent.Dates(value.date(), to.date());
      value.require(!dates.first().isAfter(dates.last()), Code.CONFLICT, "it is after to_date", to);
      return dates;
    }
    to.require(!to.isPresent(), Code.CONFLICT, "it goes with from_date, not with " + field);
    Unit unit = Unit.range(Unit.DAY, Unit.MONTH).get(WINDOWS.indexOf(field));
    return new DidEvent.Recent(new Span(value.atLeast(1), unit));
  }

  /** Returns the one field that is given, or the first as a stand-in. */
  private static String oneOf(OptionValue input, List<String> fields) {
    List<String> given = fields.stream().filter(input::has).toList();
    String field = given.isEmpty() ? fields.get(0) : given.get(0);
    input
        .get(field)
        .require(
            given.size() == 1,
            given.isEmpty() ? Code.MISSING_VALUE : Code.CONFLICT,
            "give exactly one of " + String.join(", ", fields));
    return field;
  }

  private static void allow(OptionValue input, List<String> fields) {
    input.allowOnly(
        Lists.plus(fields, Lists.plus(WINDOWS, List.of("to_date"))).toArray(String[]::new));
  }
}
