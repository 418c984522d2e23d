package io.github.sparkmixpanel.error;

/** Mixpanel refused a request for a reason that a retry would not change. */
public final class RequestException extends MixpanelException {
  private static final long serialVersionUID = 1;

  private final int status;

  public RequestException(int status, String message) {
    super(message, null);
    this.status = status;
  }

  /** Returns the HTTP status, which is 200 for an error inside a successful reply. */
  public int status() {
    return status;
  }
}
