package io.github.sparkmixpanel.query.parse;

import io.github.sparkmixpanel.error.QueryFault;
import io.github.sparkmixpanel.error.QueryValidationException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.query.QueryKind;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** One pass over a report's options: what it is read against, and the faults found so far. */
public final class FaultCollector {
  private static final int MAX_FAULTS = 100;

  private final QueryKind kind;
  private final Options options;
  private final LocalDate today;
  private final List<QueryFault> faults = new ArrayList<>();

  public FaultCollector(QueryKind kind, Options options, LocalDate today) {
    this.kind = kind;
    this.options = options;
    this.today = today;
  }

  QueryKind kind() {
    return kind;
  }

  LocalDate today() {
    return today;
  }

  OptionValue valueOf(QuerySetting<?> setting) {
    Option<?> option = setting.option();
    return OptionValue.ofText(
        this, option.name(), options.text(option).filter(t -> !isOverruled(setting)));
  }

  /** Drops a fault that only follows from one at the same place, or around it. */
  void add(QueryFault fault) {
    if (faults.size() < MAX_FAULTS && isSound(fault.path())) {
      faults.add(fault);
    }
  }

  boolean isSound(String path) {
    return faults.stream()
        .map(QueryFault::path)
        .noneMatch(at -> path.equals(at) || path.startsWith(at + ".") || path.startsWith(at + "["));
  }

  public void throwIfFaulty() {
    if (!faults.isEmpty()) {
      throw new QueryValidationException(faults);
    }
  }

  /** A read's own way of giving the period wins over the session's other way. */
  private boolean isOverruled(QuerySetting<?> setting) {
    if (!options.has(setting.option(), Options.Layer.SESSION)) {
      return false;
    }
    if (setting.equals(SharedGrammar.LAST)) {
      return options.has(SharedGrammar.FROM_DATE.option(), Options.Layer.READ);
    }
    return (setting.equals(SharedGrammar.FROM_DATE) || setting.equals(SharedGrammar.TO_DATE))
        && options.has(SharedGrammar.LAST.option(), Options.Layer.READ)
        && !options.has(SharedGrammar.FROM_DATE.option(), Options.Layer.READ);
  }
}
