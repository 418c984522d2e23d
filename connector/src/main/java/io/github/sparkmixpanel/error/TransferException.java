package io.github.sparkmixpanel.error;

/** The data could not be read whole, even after retries. */
public final class TransferException extends MixpanelException {
  private static final long serialVersionUID = 1;

  public TransferException(String message) {
    super(message, null);
  }

  public TransferException(String message, Throwable cause) {
    super(message, cause);
  }
}
