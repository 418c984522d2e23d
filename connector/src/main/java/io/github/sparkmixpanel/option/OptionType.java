package io.github.sparkmixpanel.option;

import java.util.Optional;
import java.util.function.Function;

/**
 * A kind of value.
 *
 * @param expected what to type, worded to follow "use" or "give"
 * @param parser returns empty for text that is not as expected, or throws {@link BadValueException}
 *     when it has better advice
 */
public record OptionType<T>(String expected, Function<String, Optional<T>> parser) {
  public T parse(String text) {
    return parser.apply(text).orElseThrow(() -> new BadValueException("use " + expected));
  }

  public <U> OptionType<U> map(Function<T, U> conversion) {
    return new OptionType<>(expected, text -> parser.apply(text).map(conversion));
  }
}
