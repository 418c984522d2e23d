package io.github.sparkmixpanel.store;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.error.StorageException;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import io.github.sparkmixpanel.store.sql.SqlType;
import io.github.sparkmixpanel.support.io.FullDisk;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One connection to an open database. Not thread-safe. */
public final class Database implements AutoCloseable {
  /** Reads a value from a result. */
  @FunctionalInterface
  public interface Reader<T> {
    T read(ResultSet result) throws SQLException;
  }

  @FunctionalInterface
  interface Release {
    void run() throws SQLException;
  }

  private final DuckDbEngine engine;
  private final @Nullable Path file;
  private final boolean readOnly;
  private final Release release;
  private final Connection connection;
  private boolean isInTransaction;
  private int openReads;
  private boolean closed;

  Database(DuckDbEngine engine, @Nullable Path file, boolean readOnly, Release release) {
    this.engine = engine;
    this.file = file;
    this.readOnly = readOnly;
    this.release = release;
    try {
      connection = engine.newConnection();
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /** Returns the file, or empty for a database in memory. */
  public Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  /** Returns the name under which SQL knows the database. */
  String catalog() {
    return engine.catalog();
  }

  /** Starts a query on a connection of its own, which sees what has been committed. */
  public StreamedQuery stream(String query) {
    return new StreamedQuery(new Database(engine, file, true, () -> {}), query, List.of());
  }

  /** Runs a statement to its end. Its rows wait in DuckDB's memory. */
  public Cursor run(String sql, List<? extends @Nullable Object> parameters) {
    // The engine may belong to a writer in this process.
    if (readOnly && !engine.isReadOnly()) {
      beginRead();
      return cursor(sql, parameters, this::endRead);
    }
    return cursor(sql, parameters, () -> {});
  }

  public <T> List<T> list(String sql, Reader<T> row, @Nullable Object... parameters) {
    List<T> rows = new ArrayList<>();
    try (Cursor cursor = run(sql, Arrays.asList(parameters))) {
      for (T next = cursor.next(row); next != null; next = cursor.next(row)) {
        rows.add(next);
      }
    }
    return rows;
  }

  /** Returns the columns of a query, without running it. */
  public List<SqlColumn> describe(String query) {
    return list(
        "DESCRIBE " + query,
        row -> new SqlColumn(row.getString(1), SqlType.parse(row.getString(2))));
  }

  public long count(String query, @Nullable Object... parameters) {
    return list(query, row -> row.getLong(1), parameters).get(0);
  }

  /** Returns the number of rows changed. */
  public long execute(String sql, @Nullable Object... parameters) {
    try (Cursor cursor = run(sql, Arrays.asList(parameters))) {
      return cursor.changedRows();
    }
  }

  Cursor cursor(String sql, List<? extends @Nullable Object> parameters, Release atEnd) {
    try {
      return new Cursor(connection, sql, parameters, atEnd, this::failure);
    } catch (SQLException e) {
      requireNoInterrupt();
      throw failure(e);
    }
  }

  /** Runs a statement, such as COMMIT, that an interrupt must not stop. */
  void control(String command) {
    try (Statement statement = connection.createStatement()) {
      statement.execute(command);
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /**
   * Commits all of the work or none of it; none, if this thread is interrupted meanwhile. Inside
   * another transaction, the work becomes part of that one.
   */
  public <T> T transaction(Supplier<T> work) {
    if (isInTransaction) {
      return work.get();
    }
    engine.writeTurn().lock();
    isInTransaction = true;
    try {
      control("BEGIN");
      T result = rollingBackOnFailure(work);
      control("COMMIT");
      return result;
    } finally {
      isInTransaction = false;
      engine.writeTurn().unlock();
    }
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    try {
      try {
        connection.close();
      } finally {
        release.run();
      }
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  @Override
  public String toString() {
    return file == null ? "the in-memory database" : file.toString();
  }

  /** A query may run while the rows of another are read. Both then share one transaction. */
  private void beginRead() {
    if (openReads == 0) {
      control("BEGIN TRANSACTION READ ONLY");
    }
    openReads++;
  }

  private void endRead() {
    if (--openReads == 0) {
      control("ROLLBACK");
    }
  }

  private <T> T rollingBackOnFailure(Supplier<T> work) {
    try {
      requireNoInterrupt();
      T result = work.get();
      requireNoInterrupt();
      return result;
    } catch (RuntimeException | Error failure) {
      try {
        control("ROLLBACK");
      } catch (StorageException alsoFailed) {
        failure.addSuppressed(alsoFailed);
      }
      throw failure;
    }
  }

  private void requireNoInterrupt() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancelledException("The work on " + this + " was interrupted, and rolled back.");
    }
  }

  private StorageException failure(SQLException cause) {
    if (file != null && FullDisk.isCauseOf(cause)) {
      return FullDisk.failure(requireNonNullElse(file.getParent(), file), cause);
    }
    return new StorageException(
        "DuckDB failed on " + this + ": " + DuckDbEngine.messageOf(cause), cause);
  }
}
