package io.github.sparkmixpanel.account.resolve;

import static io.github.sparkmixpanel.client.table.ResultType.BIGINT;
import static io.github.sparkmixpanel.client.table.ResultType.BOOLEAN;
import static io.github.sparkmixpanel.client.table.ResultType.STRING;

import io.github.sparkmixpanel.account.Me;
import io.github.sparkmixpanel.client.listing.ListingColumns;
import io.github.sparkmixpanel.client.table.TableRequest;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.ListingOptions;
import java.util.List;
import java.util.Map;

/** The lists of what an account can reach, which share the directory's cache. */
public final class AccountListings {
  private static final ListingColumns<Me.Project> PROJECTS =
      ListingColumns.of(BIGINT.named("id"), Me.Project::id)
          .and(STRING.named("name"), Me.Project::name)
          .and(
              STRING.named("organization"),
              project -> project.organization().isEmpty() ? null : project.organization())
          .and(STRING.named("timezone"), project -> project.timezone().orElse(null))
          .and(STRING.named("region"), project -> project.region().map(Spelling::of).orElse(null));
  private static final ListingColumns<Me.DataView> WORKSPACES =
      ListingColumns.of(BIGINT.named("id"), Me.DataView::id)
          .and(STRING.named("name"), Me.DataView::name)
          .and(BIGINT.named("project_id"), Me.DataView::projectId)
          .and(BOOLEAN.named("is_default"), Me.DataView::isDefault);

  private AccountListings() {}

  public static TableRequest projects(Options options, SessionResolver sessions) {
    AccountDirectory directory = sessions.directory(options);
    boolean refresh = options.get(ListingOptions.REFRESH);
    return new TableRequest(
        PROJECTS.columns(),
        directory.connection(),
        null,
        "the account, at most 1 request",
        Map.of(),
        context -> PROJECTS.table(projectsOf(directory.me(refresh)).stream()));
  }

  public static TableRequest workspaces(Options options, SessionResolver sessions) {
    AccountDirectory directory = sessions.directory(options);
    long project = sessions.requireProject(options);
    boolean refresh = options.get(ListingOptions.REFRESH);
    return new TableRequest(
        WORKSPACES.columns(),
        directory.connection(),
        project,
        "project " + project + ", at most 2 requests",
        Map.of(),
        context -> WORKSPACES.table(directory.workspaces(project, refresh).stream()));
  }

  /**
   * Check this here, because AccountDirectory reads a reply with no projects field as an empty
   * list.
   */
  private static List<Me.Project> projectsOf(Me me) {
    if (me.projects().isEmpty()) {
      throw new DataException(
          "Mixpanel's reply about the account names no project. Check the account's roles, region and base_url.");
    }
    return me.projects();
  }
}
