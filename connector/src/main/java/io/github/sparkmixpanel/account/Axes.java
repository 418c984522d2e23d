package io.github.sparkmixpanel.account;

import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.io.Warnings;
import io.github.sparkmixpanel.option.ConnectionOptions;
import io.github.sparkmixpanel.option.Options;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Internal. The three axes of a session, as far as they are known.
 *
 * @param account empty if the credentials are {@linkplain LooseCredentials loose}, or missing
 */
public record Axes(Optional<Account> account, Optional<Long> project, Optional<Long> workspace) {
  /** Finds each axis in the first place that names it, in the order of Mixpanel's client. */
  static Axes base(Environment environment, Selection given, SavedState saved) {
    Selection arguments = saved.expand(given);
    Optional<Bridge> bridge = saved.bridge();
    Optional<Account> account =
        LooseCredentials.accountIn(environment)
            .or(() -> arguments.account().map(saved::account))
            .or(() -> bridge.map(Bridge::account))
            .or(() -> activeAccount(saved));
    if (account.isPresent()
        || new LooseCredentials(Options.NONE, environment).kindInEnvironment().isPresent()) {
      warnOfMissingFiles(saved.locations(), account.isEmpty());
    }
    Axes axes =
        new Axes(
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
  Axes switchedTo(Optional<Long> newProject, Optional<Long> newWorkspace) {
    boolean moves = newProject.isPresent() && project.isPresent() && !newProject.equals(project);
    return new Axes(
        account,
        newProject.or(() -> project),
        moves ? newWorkspace : newWorkspace.or(() -> workspace));
  }

  /** A mistyped {@code MP_AUTH_FILE} must not lead to another account's data. */
  private static Optional<Account> activeAccount(SavedState saved) {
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
  private static void warnOfMissingFiles(Locations locations, boolean configWouldWin) {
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
