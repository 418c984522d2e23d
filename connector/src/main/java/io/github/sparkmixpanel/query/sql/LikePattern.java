package io.github.sparkmixpanel.query.sql;

import io.github.sparkmixpanel.query.FilterSubject;
import io.github.sparkmixpanel.query.Operand;
import io.github.sparkmixpanel.query.Operator;
import io.github.sparkmixpanel.query.PropertyFilter;
import java.util.List;
import java.util.Optional;

/** Finds the filter that a LIKE pattern means, if Mixpanel has one. */
final class LikePattern {
  private LikePattern() {}

  static Optional<PropertyFilter> filter(FilterSubject subject, String pattern) {
    StringBuilder literal = new StringBuilder();
    boolean openStart = false;
    boolean openEnd = false;
    int at = 0;
    while (at < pattern.length()) {
      char c = pattern.charAt(at++);
      if (c == '%') {
        openStart |= literal.isEmpty();
        openEnd = !literal.isEmpty();
      } else if (c == '_' || openEnd) {
        return Optional.empty();
      } else {
        boolean escapes =
            c == '\\' && at < pattern.length() && "%_\\".indexOf(pattern.charAt(at)) >= 0;
        literal.append(escapes ? pattern.charAt(at++) : c);
      }
    }
    return Optional.of(filter(subject, literal.toString(), openStart, openEnd));
  }

  private static PropertyFilter filter(
      FilterSubject subject, String text, boolean openStart, boolean openEnd) {
    if (!openStart && !openEnd) {
      return subject.test(Operator.EQUALS, new Operand.Texts(List.of(text)));
    }
    if (text.isEmpty()) {
      return subject.test(Operator.IS_SET, new Operand.None());
    }
    Operator oneEnd = openStart ? Operator.ENDS_WITH : Operator.STARTS_WITH;
    return subject.test(openStart && openEnd ? Operator.CONTAINS : oneEnd, new Operand.Text(text));
  }
}
