package io.github.sparkmixpanel.error;

/** The table exists, and the write was neither an append nor a replace. */
public final class TableExistsException extends StorageException {
  private static final long serialVersionUID = 1;

  public TableExistsException(String message) {
    super(message);
  }
}
