package io.github.sparkmixpanel.error;

/** Mixpanel refused a request for a reason that a retry would not change. */
public final class RequestException extends MixpanelException {
  private static final long serialVersionUID = 1;

  private final int status;
  private final String reason;

  public RequestException(int status, String reason, String message) {
    super(message, null);
    this.status = status;
    this.reason = reason;
  }

  /** Returns what Mixpanel said, without the connector's advice. */
  public String reason() {
    return reason;
  }

  /** Returns the HTTP status, which is 200 for an error inside a successful reply. */
  public int status() {
    return status;
  }
}
