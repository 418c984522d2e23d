package io.github.sparkmixpanel.account.resolve;

import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.account.Bridge;
import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.account.config.ConfigPaths;
import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import io.github.sparkmixpanel.support.Warnings;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The three axes of a session, as far as they are known.
 *
 * @param account empty if the credentials are {@linkplain UnsavedCredentials loose}, or missing
 */
public record PartialSession(
    Optional<Account> account, Optional<Long> project, Optional<Long> workspace) {
  /** Finds each axis in the first place that names it, in the order of Mixpanel's client. */
  static PartialSession base(Environment environment, Selection given, SavedAccounts saved) {
    Selection arguments = saved.expand(given);
    Optional<Bridge> bridge = saved.bridge();
    Optional<Account> account =
        UnsavedCredentials.accountIn(environment)
            .or(() -> arguments.account().map(saved::account))
            .or(() -> bridge.map(Bridge::account))
            .or(() -> activeAccount(saved));
    if (account.isPresent()
        || new UnsavedCredentials(Options.NONE, environment).kindInEnvironment().isPresent()) {
      warnOfMissingFiles(saved.locations(), account.isEmpty());
    }
    PartialSession axes =
        new PartialSession(
            account,
            environment
                .find(ConnectionOptions.PROJECT_ID)
                .or(arguments::project)
                .or(() -> bridge.flatMap(Bridge::project))
                .or(() -> account.flatMap(Account::defaultProject)),
            environment
                .find(ConnectionOptions.WORKSPACE_ID)
                .or(arguments::workspace)
                .or(() -> bridge.flatMap(Bridge::workspace))
                .or(() -> saved.config().activeWorkspace()));
    warnIfOverruled(
        arguments.account(), account.map(Account::name), "MP_USERNAME or MP_OAUTH_TOKEN");
    warnIfOverruled(arguments.project(), axes.project, "MP_PROJECT_ID");
    warnIfOverruled(arguments.workspace(), axes.workspace, "MP_WORKSPACE_ID");
    return axes;
  }

  /** A workspace belongs to its project, so it does not follow to another. */
  PartialSession switchedTo(Optional<Long> newProject, Optional<Long> newWorkspace) {
    boolean moves = newProject.isPresent() && project.isPresent() && !newProject.equals(project);
    return new PartialSession(
        account,
        newProject.or(() -> project),
        moves ? newWorkspace : newWorkspace.or(() -> workspace));
  }

  /** A mistyped {@code MP_AUTH_FILE} must not lead to another account's data. */
  private static Optional<Account> activeAccount(SavedAccounts saved) {
    Optional<String> active = saved.config().activeAccount();
    Optional<String> missing = saved.locations().missingBridge();
    if (active.isPresent() && missing.isPresent()) {
      throw new ConfigException(
          "%s Correct it, or unset it to use the active account '%s'."
              .formatted(missing.get(), active.get()));
    }
    return active.map(saved.config()::account);
  }

  /** The user gave these credentials too, so they are used. An absent file could have won. */
  private static void warnOfMissingFiles(ConfigPaths locations, boolean configWouldWin) {
    Stream.of(locations.missingBridge(), locations.missingConfig().filter(any -> configWouldWin))
        .flatMap(Optional::stream)
        .forEach(missing -> Warnings.logOnce(missing + " The session is found without it."));
  }

  private static <T> void warnIfOverruled(Optional<T> argument, Optional<T> used, String variable) {
    if (argument.isPresent() && !argument.equals(used)) {
      Warnings.log("%s is set, and wins over the argument %s.".formatted(variable, argument.get()));
    }
  }
}
