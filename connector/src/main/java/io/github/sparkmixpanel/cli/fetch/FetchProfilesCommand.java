package io.github.sparkmixpanel.cli.fetch;

import io.github.sparkmixpanel.SqlResult;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.cli.flags.OptionFlags;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.spark.SparkWorkspace;
import io.github.sparkmixpanel.client.profiles.ProfileRequest;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.ProfileOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

/** {@code fetch profiles}. */
@Command(
    name = "profiles",
    description = "Fetch user or group profiles.",
    footer = {
      "mp-spark fetch profiles --replace",
      "mp-spark fetch profiles pros --where 'properties[\"plan\"] == \"pro\"'",
      "mp-spark fetch profiles --distinct-ids u1 --distinct-ids u2 --stdout"
    })
final class FetchProfilesCommand extends FetchCommand {
  private static final Option<String> COHORT =
      Option.of(
          ProfileOptions.COHORT_ID.name(),
          OptionTypes.TEXT,
          "Read only the members of this saved cohort: its id, or its name, which costs one request.");

  FetchProfilesCommand() {
    super(
        Resource.PROFILES,
        new OptionFlags()
            .add(ProfileOptions.WHERE, "--where", "-w")
            .add(COHORT, "--cohort", "--cohort-id")
            .add(ProfileOptions.INCLUDE_ALL_USERS)
            .add(ProfileOptions.OUTPUT_PROPERTIES)
            .add(ProfileOptions.DISTINCT_ID)
            .add(ProfileOptions.DISTINCT_IDS)
            .add(ProfileOptions.GROUP_ID)
            .add(ProfileOptions.BEHAVIORS)
            .add(ProfileOptions.AS_OF_TIMESTAMP)
            .add(ProfileOptions.LIMIT)
            .add(ProfileOptions.MAX_WORKERS, "--workers"));
  }

  @Override
  Plan plan(OptionFlags flags, SparkWorkspace workspace) {
    Map<String, String> pinned = flags.given();
    flags
        .checked()
        .find(COHORT)
        .filter(cohort -> !cohort.matches("[-+]?[\\d.,_]+"))
        .ifPresent(
            name ->
                pinned.put(COHORT.name(), workspace.withoutJobs(open -> idOfCohort(name, open))));
    Options options = Options.of(ProfileOptions.GROUP.options(), pinned, Map.of());
    Long asOf =
        flags.check(() -> ProfileRequest.of(options, Clock.systemUTC())).audience().asOfTimestamp();
    if (asOf != null) {
      pinned.put(ProfileOptions.AS_OF_TIMESTAMP.name(), asOf.toString());
    }
    // Twice the workers, so that a job is ready when a request ends.
    return new Plan(2 * options.get(ProfileOptions.MAX_WORKERS), pinned);
  }

  private static String idOfCohort(String name, Workspace workspace) {
    SqlResult cohorts = workspace.list(Spelling.of(Resource.COHORTS));
    List<String> names = cohorts.column("name").stream().map(String::valueOf).toList();
    List<@Nullable Object> ids = cohorts.column("id");
    Predicate<String> isMeant = names.contains(name) ? name::equals : name::equalsIgnoreCase;
    List<String> found =
        IntStream.range(0, names.size())
            .filter(i -> isMeant.test(names.get(i)))
            .mapToObj(i -> String.valueOf(ids.get(i)))
            .toList();
    if (found.size() == 1) {
      return found.get(0);
    }
    String fix =
        found.isEmpty()
            ? "no cohort has that name."
                + Spelling.closest(name, names)
                    .map(near -> " Did you mean " + Option.quote(near) + "?")
                    .orElse("")
                + " 'mp-spark inspect cohorts' lists them."
            : "several cohorts have that name; give one of the ids " + found + ".";
    throw CommandFailure.usage("--cohort is " + Option.quote(name) + ": " + fix);
  }
}
