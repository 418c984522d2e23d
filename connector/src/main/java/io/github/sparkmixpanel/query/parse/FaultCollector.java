package io.github.sparkmixpanel.query.parse;

import io.github.sparkmixpanel.error.QueryFault;
import io.github.sparkmixpanel.error.QueryValidationException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.query.QueryKind;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** Collects the faults that one pass over a report's options finds, and holds those options. */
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

  /** Ignores a fault if its value, or one that contains it, already has a fault. */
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

  /** If a read gives its period one way and the Spark session another, the read's wins. */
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
