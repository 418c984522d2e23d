package io.github.sparkmixpanel.spark.read.profiles;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.client.profiles.ProfileRequest;
import io.github.sparkmixpanel.spark.read.filter.TextValues;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.sources.Filter;
import org.jspecify.annotations.Nullable;

/** Which profiles a read wants. */
record ProfileSelection(ProfileRequest request, @Nullable Integer limit, boolean isImpossible) {
  /** Each batch of ids costs an hourly request, while reading every profile costs one. */
  private static final int MAX_PUSHED_IDS = 10_000;

  /**
   * Returns whether filters may choose the ids. How Mixpanel combines ids with a cohort or an
   * expression is not documented, and Spark could not check those again.
   */
  boolean takesIds() {
    return limit == null && request.isUnfiltered();
  }

  ProfileSelection narrowedToIds(List<Filter> filters) {
    Optional<Set<String>> ids = TextValues.of(ProfileColumns.DISTINCT_ID, filters);
    if (ids.isPresent() && ids.get().isEmpty()) {
      return new ProfileSelection(request, limit, true);
    }
    return ids.filter(wanted -> takesIds() && wanted.size() <= MAX_PUSHED_IDS)
        .map(wanted -> with(request.withDistinctIds(List.copyOf(wanted))))
        .orElse(this);
  }

  ProfileSelection limitedTo(int rows) {
    return new ProfileSelection(
        request, Math.min(rows, requireNonNullElse(limit, rows)), isImpossible);
  }

  ProfileSelection with(ProfileRequest narrowed) {
    return new ProfileSelection(narrowed, limit, isImpossible);
  }

  /** Returns whether one task should open the sessions and read them in turn. */
  boolean isSequential() {
    return limit != null
        || !request.distinctIds().isEmpty()
        || request.audience().distinctId() != null;
  }
}
