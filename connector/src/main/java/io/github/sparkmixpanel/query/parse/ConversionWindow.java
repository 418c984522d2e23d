package io.github.sparkmixpanel.query.parse;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.Unit;
import java.util.Collections;
import java.util.Map;

/** The two options that say how long a user has to get through a funnel or a flow. */
final class ConversionWindow {
  private final Map<Unit, Integer> longest;
  private final QuerySetting<Integer> length;
  private final QuerySetting<Unit> unit;

  ConversionWindow(int usualDays, Map<Unit, Integer> longest) {
    this.longest = longest;
    length =
        QuerySetting.scalar(
                "conversion_window",
                OptionTypes.integer(1, Collections.max(longest.values())),
                "How long a user has to get through. About a year at most.")
            .byDefault(usualDays);
    unit =
        QuerySetting.scalar(
                "conversion_window_unit",
                OptionTypes.choice(longest.keySet().stream().sorted().toList()),
                "The unit of `conversion_window`.")
            .byDefault(Unit.DAY);
  }

  QuerySetting<Integer> length() {
    return length;
  }

  QuerySetting<Unit> unit() {
    return unit;
  }

  void check(QuerySettings settings, FaultCollector faults) {
    Unit chosen = settings.get(unit);
    int min = chosen == Unit.SECOND ? 2 : 1;
    int max = longest.getOrDefault(chosen, min);
    int given = settings.get(length);
    faults
        .valueOf(length)
        .require(
            given >= min && given <= max,
            Code.INVALID_VALUE,
            "with conversion_window_unit = %s, give %s"
                .formatted(Spelling.of(chosen), min == max ? min : min + " to " + max),
            faults.valueOf(unit));
  }

  void requireSessions(QuerySettings settings, FaultCollector faults, String reason) {
    faults
        .valueOf(unit)
        .require(settings.get(unit) == Unit.SESSION, Code.CONFLICT, reason + " needs session");
  }
}
