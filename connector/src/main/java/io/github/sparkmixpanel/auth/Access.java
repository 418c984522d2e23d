package io.github.sparkmixpanel.auth;

import io.github.sparkmixpanel.option.Region;
import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The credential and the project: everything that an executor needs to send a request.
 *
 * @param projectId null only with a project secret, or for a request about the account itself
 * @param headers the user's own, sent with every request
 */
public record Access(
    Credential credential,
    Region region,
    @Nullable Long projectId,
    @Nullable Long workspaceId,
    Map<String, Secret> headers)
    implements Serializable {
  /** Returns null with a project secret, which picks its own project whatever id is given. */
  public @Nullable Long provenProjectId() {
    return credential instanceof Credential.ProjectSecret ? null : projectId;
  }

  /** Returns a value that tells one project from another, even where only its secret names it. */
  public Object projectIdentity() {
    return projectId == null ? credential : projectId;
  }
}
