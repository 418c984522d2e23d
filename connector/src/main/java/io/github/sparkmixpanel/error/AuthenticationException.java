package io.github.sparkmixpanel.error;

/** Mixpanel did not accept the credentials. */
public final class AuthenticationException extends MixpanelException {
  private static final long serialVersionUID = 1;

  public AuthenticationException(String message) {
    super(message, null);
  }
}
