package io.github.sparkmixpanel.error;

/** The DuckDB file has no such table. */
public final class TableNotFoundException extends StorageException {
  private static final long serialVersionUID = 1;

  public TableNotFoundException(String message) {
    super(message);
  }
}
