package io.github.sparkmixpanel.testing;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** Looks into DuckDB files with the plain driver, as any other program would. */
public final class DuckDbFiles {
  private DuckDbFiles() {}

  /** Runs statements, and returns the last one's rows with their values joined by {@code |}. */
  public static List<String> query(Path file, String... statements) {
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement()) {
      statement.execute("ATTACH '" + file.toString().replace("'", "''") + "' AS file; USE file");
      boolean hasRows = false;
      for (String sql : statements) {
        hasRows = statement.execute(sql);
      }
      return hasRows ? rowsOf(statement.getResultSet()) : List.of();
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }

  private static List<String> rowsOf(ResultSet result) throws SQLException {
    List<String> rows = new ArrayList<>();
    while (result.next()) {
      StringJoiner row = new StringJoiner("|");
      for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
        row.add(result.getString(i));
      }
      rows.add(row.toString());
    }
    return rows;
  }
}
