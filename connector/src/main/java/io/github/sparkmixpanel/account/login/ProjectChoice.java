package io.github.sparkmixpanel.account.login;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.account.Login;
import io.github.sparkmixpanel.account.LoginPrompt;
import io.github.sparkmixpanel.account.Me;
import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.ProjectNotFoundException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Region;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import java.util.Comparator;
import java.util.Optional;

/** Gives a new account its default project. */
final class ProjectChoice {
  private ProjectChoice() {}

  static Account of(Account account, Me me, Login login, Environment environment) {
    return login
        .project
        .map(
            id ->
                me.project(id)
                    .orElseThrow(() -> new ProjectNotFoundException(notAmong(id, "Project", me))))
        .or(
            () ->
                environment
                    .find(ConnectionOptions.PROJECT_ID)
                    .map(
                        id ->
                            me.project(id)
                                .orElseThrow(
                                    () -> new ConfigException(notAmong(id, "MP_PROJECT_ID", me)))))
        .or(
            () ->
                me.projects().size() > 1
                    ? Optional.of(picked(me, login.prompt))
                    : me.projects().stream().findFirst())
        .map(project -> with(account, project))
        .orElse(account);
  }

  /**
   * Keeps a default project, or else takes the first id in the order of text, as the client does.
   */
  static Account orFirst(Account account, Me me) {
    return account
        .defaultProject()
        .map(me::project)
        .orElseGet(
            () -> me.projects().stream().min(Comparator.comparing(p -> Long.toString(p.id()))))
        .map(project -> with(account, project))
        .orElse(account);
  }

  private static Me.Project picked(Me me, LoginPrompt prompt) {
    return prompt
        .chooseProject(me.projects())
        .flatMap(me::project)
        .orElseThrow(
            () ->
                new ConfigException(
                    "The account has several projects. Choose one with --project:" + list(me)));
  }

  /** A browser login does not try each region, so it may have gone to the wrong one. */
  private static Account with(Account account, Me.Project project) {
    Region region = project.region().orElse(account.region());
    if (account instanceof Account.OAuthBrowser && region != account.region()) {
      throw new ConfigException(
          "Project %1$s is in region %2$s, but the login went to %3$s. Log in with --region %2$s."
              .formatted(project.id(), Spelling.of(region), Spelling.of(account.region())));
    }
    return account.withDefaultProject(project.id());
  }

  private static String notAmong(long id, String source, Me me) {
    return "%s %s is not among the account's projects:%s".formatted(source, id, list(me));
  }

  private static String list(Me me) {
    return me.projects().isEmpty()
        ? " it has none."
        : me.projects().stream()
            .map(p -> "\n  " + p.id() + " " + Option.quote(p.name()))
            .collect(joining());
  }
}
