package io.github.sparkmixpanel.query;

import java.util.List;

/** One condition of a {@link CohortDefinition}. */
public sealed interface CohortCriterion
    permits CohortDefinition, DidEvent, HasProperty, Membership {
  /** Matches users who did the event at least once. It needs a time window. */
  static DidEvent didEvent(String event) {
    return new DidEvent(event, Count.of(Count.Test.AT_LEAST, 1), null, List.of(), null);
  }

  /** Matches users who never did the event. It needs a time window. */
  static DidEvent didNotDoEvent(String event) {
    return didEvent(event).exactly(0);
  }

  static HasProperty hasProperty(String name, String value) {
    return HasProperty.equalTo(name, new Operand.Text(value), PropertyType.STRING);
  }

  static HasProperty hasProperty(String name, Number value) {
    return HasProperty.equalTo(name, Operand.of(value), PropertyType.NUMBER);
  }

  static HasProperty hasProperty(String name, boolean value) {
    return HasProperty.equalTo(name, new Operand.Flag(value), PropertyType.BOOLEAN);
  }

  static CohortCriterion propertyIsSet(String name) {
    return hasProperty(name, "").test(HasProperty.Test.IS_SET);
  }

  static CohortCriterion propertyIsNotSet(String name) {
    return hasProperty(name, "").test(HasProperty.Test.IS_NOT_SET);
  }

  static CohortCriterion inCohort(long id) {
    return new Membership(id, false);
  }

  static CohortCriterion notInCohort(long id) {
    return new Membership(id, true);
  }
}
