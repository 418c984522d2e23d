package io.github.sparkmixpanel.cli.account;

import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.account.Me;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.error.ProjectNotFoundException;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.Warnings;
import java.util.List;
import java.util.function.BiFunction;

/** Checks that an account can reach a project or a workspace, before it is saved as the choice. */
record Reach(Invocation invocation, String account) {
  void requireProject(long id) {
    require(
        "project",
        id,
        (workspace, refresh) -> Lists.map(workspace.me(refresh).projects(), Me.Project::id));
  }

  void requireWorkspace(long id) {
    require(
        "workspace",
        id,
        (workspace, refresh) -> Lists.map(workspace.workspaces(refresh), Me.DataView::id));
  }

  /** The choice is local, so it still works where Mixpanel cannot be asked or does not tell. */
  private void require(String kind, long id, BiFunction<Workspace, Boolean, List<Long>> list) {
    List<Long> known;
    try (Workspace workspace = open()) {
      known = list.apply(workspace, false);
      // The kept answer may be older than the project.
      known = known.contains(id) ? known : list.apply(workspace, true);
    } catch (MixpanelException unanswered) {
      Warnings.log("The %s was not checked. %s".formatted(kind, unanswered.getMessage()));
      return;
    }
    if (!known.isEmpty() && !known.contains(id)) {
      throw new ProjectNotFoundException(
          "The account '%1$s' has no %2$s %3$s, so nothing was changed. 'mp-spark %2$s list' shows its own."
              .formatted(account, kind, id));
    }
  }

  private Workspace open() {
    return Workspace.builder()
        .environment(invocation.terminal().environment())
        .option(ConnectionOptions.ACCOUNT.name(), account)
        .option(ConnectionOptions.MAX_RETRIES.name(), 0)
        .option(ConnectionOptions.READ_TIMEOUT.name(), "10s")
        .option(ConnectionOptions.MAX_RATE_LIMIT_WAIT.name(), "0s")
        .open();
  }
}
