package io.github.sparkmixpanel.error;

/** The DuckDB file to be read does not exist. */
public final class DatabaseNotFoundException extends StorageException {
  private static final long serialVersionUID = 1;

  public DatabaseNotFoundException(String message) {
    super(message);
  }
}
