package io.github.sparkmixpanel.query;

record CohortFilter(Cohort cohort, boolean negated) implements Filter {}
