package io.github.sparkmixpanel.error;

/** The data arrived whole, but holds something that cannot become a row. */
public final class DataException extends MixpanelException {
  private static final long serialVersionUID = 1;

  public DataException(String message) {
    super(message, null);
  }

  public DataException(String message, Throwable cause) {
    super(message, cause);
  }
}
