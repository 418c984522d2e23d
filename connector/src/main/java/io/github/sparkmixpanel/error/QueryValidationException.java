package io.github.sparkmixpanel.error;

import static java.util.stream.Collectors.joining;

import java.util.List;

/** A report's definition has faults. Nothing was sent. */
public final class QueryValidationException extends ConfigException {
  private static final long serialVersionUID = 1;

  private final QueryFault[] faults;

  public QueryValidationException(List<QueryFault> faults) {
    super(
        (faults.size() == 1 ? "The report has a fault:" : "The report has these faults:")
            + faults.stream().map(fault -> "\n  " + fault).collect(joining()));
    this.faults = faults.toArray(QueryFault[]::new);
  }

  public List<QueryFault> faults() {
    return List.of(faults);
  }
}
