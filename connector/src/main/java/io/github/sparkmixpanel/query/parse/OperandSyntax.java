package io.github.sparkmixpanel.query.parse;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.Operand;
import io.github.sparkmixpanel.query.Operator;
import io.github.sparkmixpanel.query.Span;
import io.github.sparkmixpanel.query.Unit;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.IsoTime;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;

/** Reads the {@code value} of a filter, as its operator needs it. */
final class OperandSyntax {
  static final int MAX_TEXTS = 1000;

  private static final OptionType<LocalDate> ISO_DATE =
      new OptionType<>("a real day, written as 2025-01-31", IsoTime::parseDate);

  private OperandSyntax() {}

  static Operand read(Operator operator, OptionValue filter) {
    OptionValue value = filter.get("value");
    OptionValue unit = filter.get("unit");
    String op = Spelling.of(operator);
    unit.require(
        operator.takes == Operator.Takes.SPAN || !unit.isPresent(),
        Code.CONFLICT,
        op + " takes no unit");
    return switch (operator.takes) {
      case NOTHING -> {
        value.require(!value.isPresent(), Code.CONFLICT, op + " takes no value");
        yield new Operand.None();
      }
      case TEXT -> new Operand.Text(value.text());
      case TEXTS -> texts(value);
      case NUMBER -> new Operand.Amount(value.number());
      case DATE -> new Operand.Day(day(value));
      case TWO_NUMBERS -> range(value, OptionValue::number, Operand.Amount::new);
      case TWO_DATES -> range(value, OperandSyntax::day, Operand.Day::new);
      case SPAN ->
          new Operand.Relative(
              new Span(value.atLeast(1), unit.choice(Unit.range(Unit.HOUR, Unit.MONTH))));
    };
  }

  static Operand texts(OptionValue value) {
    List<String> texts = Lists.map(value.items(), OptionValue::text);
    value.require(!texts.isEmpty(), Code.TOO_FEW, "give a string, or a list of them");
    value.require(texts.size() <= MAX_TEXTS, Code.TOO_MANY, "list at most 1,000 strings");
    return new Operand.Texts(texts);
  }

  private static LocalDate day(OptionValue given) {
    return given.as(ISO_DATE).orElse(LocalDate.EPOCH);
  }

  private static <T extends Comparable<? super T>> Operand range(
      OptionValue value, Function<OptionValue, T> reader, Function<T, Operand> operand) {
    List<OptionValue> ends = value.items();
    if (ends.size() != 2) {
      value.expected("two values: [low, high]");
      return new Operand.None();
    }
    T low = reader.apply(ends.get(0));
    T high = reader.apply(ends.get(1));
    value.require(
        low.compareTo(high) <= 0,
        Code.INVALID_VALUE,
        "put the lower end first",
        ends.get(0),
        ends.get(1));
    return new Operand.Range(operand.apply(low), operand.apply(high));
  }
}
