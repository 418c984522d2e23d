package io.github.sparkmixpanel.error;

/** Another process or connection holds the DuckDB file. */
public final class DatabaseLockedException extends StorageException {
  private static final long serialVersionUID = 1;

  public DatabaseLockedException(String message) {
    super(message);
  }
}
