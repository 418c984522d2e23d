package io.github.sparkmixpanel.error;

/** The task was closed, killed or interrupted while it waited for Mixpanel. */
public final class CancelledException extends MixpanelException {
  private static final long serialVersionUID = 1;

  public CancelledException(String message) {
    super(message, null);
  }
}
