package io.github.sparkmixpanel.cli.fetch;

import io.github.sparkmixpanel.cli.flags.OptionFlags;
import io.github.sparkmixpanel.client.profiles.ProfileRequest;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.ProfileOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import java.time.Clock;
import java.util.Map;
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
  FetchProfilesCommand() {
    super(
        Resource.PROFILES,
        new OptionFlags()
            .add(ProfileOptions.WHERE, "--where", "-w")
            .add(ProfileOptions.COHORT_ID, "--cohort", "--cohort-id")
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
  Plan plan(Options options) {
    Long asOf = ProfileRequest.of(options, Clock.systemUTC()).audience().asOfTimestamp();
    return new Plan(
        2
            * options.get(
                ProfileOptions
                    .MAX_WORKERS), // Twice the workers, so that a job is ready when a request ends.
        asOf == null ? Map.of() : Map.of(ProfileOptions.AS_OF_TIMESTAMP.name(), asOf.toString()));
  }
}
