package io.github.sparkmixpanel.client.profiles;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.ProfileOptions;
import io.github.sparkmixpanel.support.json.Json;
import java.io.Serializable;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * Which profiles to ask for, and which of their properties. Every page repeats all of it.
 *
 * @param distinctIds empty for all
 * @param outputProperties empty for all
 */
public record ProfileRequest(
    Audience audience,
    @Nullable String where,
    List<String> distinctIds,
    List<String> outputProperties)
    implements Serializable {

  /** Mixpanel states no maximum. This many keep a form near 100 KB. */
  public static final int IDS_PER_REQUEST = 2000;

  /** The part of a request that only options decide. */
  public record Audience(
      @Nullable String distinctId,
      @Nullable String groupId,
      @Nullable Long cohortId,
      boolean includeAllUsers,
      @Nullable String behaviors,
      @Nullable Long asOfTimestamp)
      implements Serializable {}

  public static ProfileRequest of(Options options, Clock clock) {
    options.refuseTogether(ProfileOptions.DISTINCT_ID, ProfileOptions.DISTINCT_IDS, "keep one");
    options.refuseTogether(
        ProfileOptions.BEHAVIORS, ProfileOptions.COHORT_ID, "Mixpanel takes only one of them");
    boolean includeAllUsers = options.get(ProfileOptions.INCLUDE_ALL_USERS);
    if (includeAllUsers && !options.has(ProfileOptions.COHORT_ID)) {
      throw options.invalid(ProfileOptions.INCLUDE_ALL_USERS, "it needs cohort_id; set that too");
    }
    // Mixpanel cannot page through behaviors unless the moment is fixed.
    Long now = options.has(ProfileOptions.BEHAVIORS) ? clock.instant().getEpochSecond() : null;
    return new ProfileRequest(
        new Audience(
            options.find(ProfileOptions.DISTINCT_ID).orElse(null),
            options.find(ProfileOptions.GROUP_ID).orElse(null),
            options.find(ProfileOptions.COHORT_ID).orElse(null),
            includeAllUsers,
            options.find(ProfileOptions.BEHAVIORS).orElse(null),
            options.find(ProfileOptions.AS_OF_TIMESTAMP).orElse(now)),
        options.find(ProfileOptions.WHERE).orElse(null),
        options.find(ProfileOptions.DISTINCT_IDS).orElse(List.of()),
        options.find(ProfileOptions.OUTPUT_PROPERTIES).orElse(List.of()));
  }

  /** Asks for the ids of all members, also those who have no profile, and little else. */
  public static ProfileRequest membersOf(long cohortId) {
    return new ProfileRequest(
        new Audience(null, null, cohortId, /* includeAllUsers= */ true, null, null),
        null,
        List.of(),
        List.of("$last_seen"));
  }

  public ProfileRequest withWhere(@Nullable String expression) {
    return new ProfileRequest(audience, expression, distinctIds, outputProperties);
  }

  public ProfileRequest withDistinctIds(List<String> ids) {
    return new ProfileRequest(audience, where, List.copyOf(ids), outputProperties);
  }

  public ProfileRequest withOutputProperties(List<String> names) {
    return new ProfileRequest(audience, where, distinctIds, names);
  }

  /** Returns whether this asks for every user profile. */
  public boolean isUnfiltered() {
    return where == null
        && distinctIds.isEmpty()
        && audience.equals(new Audience(null, null, null, false, null, null));
  }

  /** Splits a long list of ids. Each batch opens a session of its own. */
  public List<ProfileRequest> batches() {
    int count = distinctIds.size();
    return IntStream.iterate(0, i -> i == 0 || i < count, i -> i + IDS_PER_REQUEST)
        .mapToObj(
            i -> withDistinctIds(distinctIds.subList(i, Math.min(count, i + IDS_PER_REQUEST))))
        .toList();
  }

  /** Returns the form's fields, counting ids rather than listing them. */
  public Map<String, String> filters() {
    ApiRequest.Form form = (ApiRequest.Form) requireNonNull(page(0, null).body());
    Map<String, String> fields = new LinkedHashMap<>(form.fields());
    fields.computeIfPresent("distinct_ids", (name, ids) -> distinctIds.size() + " ids");
    return fields;
  }

  public ApiRequest page(int number, @Nullable String sessionId) {
    Long cohort = audience.cohortId();
    return ApiRequest.get("Page " + number + " of the profiles", ApiFamily.QUERY, "/engage")
        .withField("where", where)
        .withField("distinct_id", audience.distinctId())
        .withField("distinct_ids", jsonOrNull(distinctIds))
        .withField("output_properties", jsonOrNull(outputProperties))
        .withField("data_group_id", audience.groupId())
        .withField("filter_by_cohort", cohort == null ? null : Json.object().put("id", cohort))
        // The server's default is true, so this is sent either way.
        .withField("include_all_users", cohort == null ? null : audience.includeAllUsers())
        .withField("behaviors", audience.behaviors())
        .withField("as_of_timestamp", audience.asOfTimestamp())
        .withField("session_id", sessionId)
        .withField("page", sessionId == null ? null : number);
  }

  private static @Nullable JsonNode jsonOrNull(List<String> items) {
    return items.isEmpty() ? null : Json.array(items);
  }
}
