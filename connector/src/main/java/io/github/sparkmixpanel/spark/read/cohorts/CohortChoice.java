package io.github.sparkmixpanel.spark.read.cohorts;

import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.ProfileOptions;
import io.github.sparkmixpanel.spark.read.filter.Comparison;
import io.github.sparkmixpanel.spark.read.filter.TextValues;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.sql.sources.Filter;
import org.jspecify.annotations.Nullable;

/** The cohorts that a read's options and filters leave. */
record CohortChoice(Options options, List<Filter> filters) {
  /** A saved cohort. */
  record Listed(long id, @Nullable String name) implements Serializable {}

  static boolean isNarrowedBy(Filter filter) {
    return Stream.of(filter.references())
        .anyMatch(Set.of(CohortMembersTable.COHORT_ID, CohortMembersTable.COHORT_NAME)::contains);
  }

  /** Returns the ids, if the option or a filter lists them. Some may be no cohort's. */
  Optional<List<Long>> listedIds() {
    return options
        .find(ProfileOptions.COHORT_IDS)
        .or(
            () ->
                TextValues.of(CohortMembersTable.COHORT_ID, filters)
                    .map(ids -> ids.stream().map(Long::valueOf).toList()))
        .map(ids -> ids.stream().distinct().filter(id -> mayPass(new Listed(id, null))).toList());
  }

  List<Listed> among(List<Listed> all) {
    Optional<List<Long>> named = options.find(ProfileOptions.COHORT_IDS);
    for (long id : named.orElse(List.of())) {
      if (all.stream().noneMatch(cohort -> cohort.id() == id)) {
        throw options.invalid(
            ProfileOptions.COHORT_IDS,
            "there is no cohort " + id + "; load(\"cohorts\") lists them");
      }
    }
    return all.stream()
        .filter(cohort -> named.isEmpty() || named.get().contains(cohort.id()))
        .filter(this::mayPass)
        .toList();
  }

  private boolean mayPass(Listed cohort) {
    return filters.stream()
        .allMatch(
            filter ->
                Comparison.bound(
                        filter,
                        test -> passes(cohort, test),
                        Boolean::logicalAnd,
                        Boolean::logicalOr)
                    .orElse(true));
  }

  private static Optional<Boolean> passes(Listed cohort, Comparison test) {
    if (test.column().equals(CohortMembersTable.COHORT_NAME)
        && test.operator() == Comparison.Operator.IN) {
      return Optional.ofNullable(cohort.name()).map(test.values()::contains);
    }
    if (!test.column().equals(CohortMembersTable.COHORT_ID)) {
      return Optional.empty();
    }
    LongStream values = test.values().stream().mapToLong(value -> ((Number) value).longValue());
    long id = cohort.id();
    return Optional.of(
        switch (test.operator()) {
          case IN -> values.anyMatch(value -> id == value);
          case NOT_EQUAL -> values.allMatch(value -> id != value);
          case LESS -> values.allMatch(value -> id < value);
          case AT_MOST -> values.allMatch(value -> id <= value);
          case GREATER -> values.allMatch(value -> id > value);
          case AT_LEAST -> values.allMatch(value -> id >= value);
          case NOT_NULL -> true;
        });
  }
}
