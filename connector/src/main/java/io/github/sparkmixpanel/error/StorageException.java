package io.github.sparkmixpanel.error;

/** DuckDB or its file failed. */
public sealed class StorageException extends MixpanelException
    permits DatabaseLockedException,
        DatabaseNotFoundException,
        TableExistsException,
        TableNotFoundException {
  private static final long serialVersionUID = 1;

  public StorageException(String message) {
    super(message, null);
  }

  public StorageException(String message, Throwable cause) {
    super(message, cause);
  }
}
