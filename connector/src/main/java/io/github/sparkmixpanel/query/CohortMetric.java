package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;

@Internal
public record CohortMetric(Cohort cohort) implements Metric {}
