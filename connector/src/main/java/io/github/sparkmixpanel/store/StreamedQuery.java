package io.github.sparkmixpanel.store;

import io.github.sparkmixpanel.error.StorageException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A read-only query whose rows are never all in memory. */
public final class StreamedQuery implements AutoCloseable {
  private final Database database;
  private final String sql;
  private final List<Object> parameters;
  private final Cursor cursor;

  /** Takes the connection over, and closes it at the end. */
  public StreamedQuery(Database database, String sql, List<Object> parameters) {
    this.database = database;
    this.sql = sql;
    this.parameters = parameters;
    try {
      this.cursor = start();
    } catch (RuntimeException e) {
      database.close();
      throw e;
    }
  }

  /** Returns the next row, or null after the last. */
  public <T> @Nullable T next(Database.Reader<T> reader) {
    return cursor.next(reader);
  }

  @Override
  public void close() {
    try (database) {
      cursor.close();
    }
  }

  private Cursor start() {
    database.control("SET SESSION jdbc_stream_results = true");
    database.control("BEGIN TRANSACTION READ ONLY");
    try {
      return database.cursor(sql, parameters, () -> {});
    } catch (StorageException e) {
      throw String.valueOf(e.getMessage()).contains("Invalid result set") ? ownError(e) : e;
    }
  }

  /**
   * When it streams, the driver reports any early error as "Invalid result set". Running the query
   * again without streaming tells why; EXPLAIN ANALYZE keeps none of its rows.
   */
  private StorageException ownError(StorageException vague) {
    database.control("ROLLBACK");
    database.control("SET SESSION jdbc_stream_results = false");
    try {
      database.run("EXPLAIN ANALYZE " + sql, parameters).close();
      return vague;
    } catch (StorageException own) {
      return own;
    }
  }
}
