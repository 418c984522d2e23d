package io.github.sparkmixpanel.query;

record CohortMetric(Cohort cohort) implements Metric {}
