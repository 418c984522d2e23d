package io.github.sparkmixpanel.sync.rules;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.support.Lists;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What one run will do.
 *
 * @param remembered the state from which the plan was made
 * @param contents what the table held then
 * @param state what to remember before the first request, so that the next run goes on
 * @param due the requests for the days that are missing, unsettled, changed or held
 * @param rechecks the requests for the older days whose turn it is
 * @param proof for a table of unknown origin, the request whose answer must fit its rows
 * @param isProjectKnown whether ids show that the run and the table are of one project
 */
public record RunPlan(
    Optional<SyncState> remembered,
    Map<LocalDate, DayContent> contents,
    SyncState state,
    LocalDate today,
    LocalDate lastDay,
    List<DateRange> due,
    List<DateRange> rechecks,
    Optional<DateRange> proof,
    boolean isProjectKnown,
    List<String> warnings) {
  /** Returns the requests, with the urgent ones first. */
  public List<DateRange> requests() {
    return Lists.plus(due, rechecks);
  }
}
