package io.github.sparkmixpanel.query;

record Membership(long cohortId, boolean negated) implements CohortCriterion {}
