package io.github.sparkmixpanel.option.declared;

import static io.github.sparkmixpanel.option.OptionTypes.LIST;
import static io.github.sparkmixpanel.option.OptionTypes.NAME;
import static io.github.sparkmixpanel.option.OptionTypes.TEXT;

import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.support.json.PythonLiteral;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** The options of the {@code profiles} resource. */
public final class ProfileOptions {
  /** The most queries that Mixpanel runs at once for a project. */
  public static final int MAX_CONCURRENT_QUERIES = 5;

  public static final Option<String> WHERE =
      Option.of("where", TEXT, "A Mixpanel expression on profile properties.");

  public static final Option<Long> COHORT_ID =
      Option.of("cohort_id", OptionTypes.ID, "Read only the members of this saved cohort.");

  public static final Option<Boolean> INCLUDE_ALL_USERS =
      Option.of(
              "include_all_users",
              OptionTypes.BOOLEAN,
              "With `cohort_id`: also return members who have no profile.")
          .byDefault("false");

  public static final Option<List<String>> OUTPUT_PROPERTIES =
      Option.of(
          "output_properties",
          LIST,
          "Fetch only these properties. List `$last_seen` to keep `last_seen`.");

  public static final Option<String> DISTINCT_ID =
      Option.of("distinct_id", NAME, "Read one profile.");

  public static final Option<List<String>> DISTINCT_IDS =
      Option.of("distinct_ids", LIST, "Read these profiles. Each 2,000 cost one request.");

  public static final Option<String> GROUP_ID =
      Option.of("group_id", NAME, "Read group profiles: the group key's id in Project Settings.");

  public static final Option<String> BEHAVIORS =
      Option.of(
          "behaviors",
          new OptionType<>("a JSON array of objects", ProfileOptions::behaviors),
          "Named event counts, for `where` to test as `behaviors[\"name\"] > 0`.");

  public static final Option<Long> AS_OF_TIMESTAMP =
      Option.of(
          "as_of_timestamp",
          new OptionType<>(
              "Unix time in seconds",
              text -> OptionTypes.ID.parser().apply(text).filter(time -> time < 30_000_000_000L)),
          "The moment at which `behaviors` are counted. Defaults to the moment of `load()`.");

  public static final Option<Integer> LIMIT =
      Option.of("limit", OptionTypes.integer(1, Integer.MAX_VALUE), "The most rows in all.");

  public static final Option<Integer> MAX_WORKERS =
      Option.of(
              "max_workers",
              EventOptions.MAX_WORKERS.type().map(n -> Math.min(n, MAX_CONCURRENT_QUERIES)),
              "The most requests at once. More than 5 counts as 5.")
          .byDefault("5");

  public static final OptionGroup GROUP =
      OptionGroup.of(
          "Profiles",
          WHERE,
          COHORT_ID,
          INCLUDE_ALL_USERS,
          OUTPUT_PROPERTIES,
          DISTINCT_ID,
          DISTINCT_IDS,
          GROUP_ID,
          BEHAVIORS,
          AS_OF_TIMESTAMP,
          LIMIT,
          MAX_WORKERS);

  public static final Option<List<Long>> COHORT_IDS =
      Option.of(
          "cohort_ids",
          OptionTypes.listOf(OptionTypes.ID),
          "Read only these cohorts. Each costs one query.");

  public static final OptionGroup OF_COHORT_MEMBERS =
      OptionGroup.of("Cohort members", COHORT_IDS, MAX_WORKERS);

  private ProfileOptions() {}

  private static Optional<String> behaviors(String text) {
    return PythonLiteral.orJson(text)
        .<JsonNode>map(json -> json.isArray() ? json : Json.array().add(json))
        .filter(array -> !array.isEmpty() && array.valueStream().allMatch(JsonNode::isObject))
        .map(JsonNode::toString);
  }
}
