package io.github.sparkmixpanel.account;

import io.github.sparkmixpanel.option.Region;
import java.util.List;
import java.util.Optional;

/**
 * The user behind an account, and what they can reach.
 *
 * @param projects sorted by organization and name, ignoring case
 */
public record Me(
    Optional<Long> userId,
    Optional<String> email,
    Optional<String> name,
    List<Organization> organizations,
    List<Project> projects,
    List<DataView> workspaces) {
  /** An organization that the user belongs to. */
  public record Organization(long id, String name) {}

  /**
   * A project.
   *
   * @param organization its name, or empty text if the user is no member of it
   * @param region where its data resides, if Mixpanel says
   */
  public record Project(
      long id,
      String name,
      String organization,
      Optional<String> timezone,
      Optional<Region> region) {}

  /** What Mixpanel's API calls a workspace. */
  public record DataView(long id, String name, long projectId, boolean isDefault) {}

  public Optional<Project> project(long id) {
    return projects.stream().filter(project -> project.id() == id).findFirst();
  }
}
