package io.github.sparkmixpanel.error;

/** An option, a setting or a credential is missing, misspelt or in conflict with another. */
public sealed class ConfigException extends MixpanelException
    permits ProjectNotFoundException, QueryValidationException {
  private static final long serialVersionUID = 1;

  public ConfigException(String message) {
    super(message, null);
  }

  public ConfigException(String message, Throwable cause) {
    super(message, cause);
  }
}
