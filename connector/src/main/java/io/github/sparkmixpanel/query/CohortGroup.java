package io.github.sparkmixpanel.query;

record CohortGroup(Cohort cohort, boolean includesOthers) implements GroupBy {}
