package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;

@Internal
public record CohortGroup(Cohort cohort, boolean includesOthers) implements GroupBy {}
