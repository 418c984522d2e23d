package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;
import java.util.List;

/**
 * The users who meet all or any of some criteria. It can be a criterion of another definition.
 *
 * <pre>{@code
 * CohortDefinition.allOf(
 *     CohortCriterion.didEvent("Purchase").atLeast(3).within(30, Unit.DAY),
 *     CohortCriterion.hasProperty("plan", "pro"))
 * }</pre>
 */
public record CohortDefinition(@Internal Combinator combinator, List<CohortCriterion> criteria)
    implements CohortCriterion {
  public static CohortDefinition allOf(CohortCriterion... criteria) {
    return new CohortDefinition(Combinator.ALL, List.of(criteria));
  }

  public static CohortDefinition anyOf(CohortCriterion... criteria) {
    return new CohortDefinition(Combinator.ANY, List.of(criteria));
  }
}
