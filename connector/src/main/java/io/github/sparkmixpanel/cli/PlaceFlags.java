package io.github.sparkmixpanel.cli;

import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.option.ConnectionOptions;
import io.github.sparkmixpanel.option.Region;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that give an account its region and its default project. */
final class PlaceFlags {
  @Option(names = "--region", paramLabel = "REGION", description = "One of us, eu, in.")
  private @Nullable String region;

  @Option(names = "--project", paramLabel = "ID", description = "The account's default project.")
  private @Nullable String project;

  Optional<Region> region() {
    return Optional.ofNullable(region)
        .map(text -> CommandFailure.parseFlag("--region", ConnectionOptions.REGION, text));
  }

  Optional<Long> project(Invocation invocation) {
    return Ids.find("--project", project).or(invocation.selection()::project);
  }

  Account applyTo(Account account, Invocation invocation) {
    Account placed = account.withRegion(region().orElse(account.region()));
    return project(invocation).map(placed::withDefaultProject).orElse(placed);
  }
}
