package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;

@Internal
public record Membership(long cohortId, boolean negated) implements CohortCriterion {}
