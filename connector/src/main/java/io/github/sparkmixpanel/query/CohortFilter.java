package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;

@Internal
public record CohortFilter(Cohort cohort, boolean negated) implements Filter {}
