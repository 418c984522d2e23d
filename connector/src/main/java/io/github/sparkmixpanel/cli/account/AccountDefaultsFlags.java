package io.github.sparkmixpanel.cli.account;

import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.cli.flags.IdConverter;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.option.Region;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that give an account its region and its default project. */
final class AccountDefaultsFlags {
  @Option(names = "--region", paramLabel = "REGION", description = "One of us, eu, in.")
  private @Nullable String region;

  @Option(names = "--project", paramLabel = "ID", description = "The account's default project.")
  private @Nullable String project;

  Optional<Region> region() {
    return Optional.ofNullable(region)
        .map(text -> CommandFailure.parseFlag("--region", ConnectionOptions.REGION, text));
  }

  Optional<Long> project(Invocation invocation) {
    return IdConverter.find("--project", project).or(invocation.selection()::project);
  }

  Account applyTo(Account account, Invocation invocation) {
    Account placed = account.withRegion(region().orElse(account.region()));
    return project(invocation).map(placed::withDefaultProject).orElse(placed);
  }
}
