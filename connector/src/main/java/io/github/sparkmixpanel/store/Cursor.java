package io.github.sparkmixpanel.store;

import io.github.sparkmixpanel.error.StorageException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A running statement and its rows. */
public final class Cursor implements AutoCloseable {
  private final Database.Release release;
  private final Function<SQLException, StorageException> failure;
  private final PreparedStatement statement;
  private final @Nullable ResultSet result;
  private boolean closed;

  /** Runs the statement, until it ends or this thread is interrupted. */
  Cursor(
      Connection connection,
      String sql,
      List<? extends @Nullable Object> parameters,
      Database.Release release,
      Function<SQLException, StorageException> failure)
      throws SQLException {
    this.release = release;
    this.failure = failure;
    PreparedStatement prepared = null;
    try {
      prepared = connection.prepareStatement(sql);
      for (int i = 0; i < parameters.size(); i++) {
        prepared.setObject(i + 1, parameters.get(i));
      }
      result = Interruptible.execute(prepared) ? prepared.getResultSet() : null;
      statement = prepared;
    } catch (SQLException | RuntimeException e) {
      end(prepared);
      throw e;
    }
  }

  /** Returns the next row, or null after the last. */
  public <T> @Nullable T next(Database.Reader<T> row) {
    try {
      return result != null && result.next() ? row.read(result) : null;
    } catch (SQLException e) {
      throw failure.apply(e);
    }
  }

  public List<String> columnNames() {
    try {
      List<String> names = new ArrayList<>();
      for (int i = 1; result != null && i <= result.getMetaData().getColumnCount(); i++) {
        names.add(result.getMetaData().getColumnLabel(i));
      }
      return names;
    } catch (SQLException e) {
      throw failure.apply(e);
    }
  }

  long changedRows() {
    try {
      return statement.getLargeUpdateCount();
    } catch (SQLException e) {
      throw failure.apply(e);
    }
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    try {
      end(statement);
    } catch (SQLException e) {
      throw failure.apply(e);
    }
  }

  private void end(@Nullable PreparedStatement running) throws SQLException {
    try {
      if (running != null) {
        running.close();
      }
    } finally {
      release.run();
    }
  }
}
