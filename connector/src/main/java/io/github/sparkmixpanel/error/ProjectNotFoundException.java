package io.github.sparkmixpanel.error;

/** The account has no access to the project or workspace that was named. */
public final class ProjectNotFoundException extends ConfigException {
  private static final long serialVersionUID = 1;

  public ProjectNotFoundException(String message) {
    super(message);
  }
}
