package io.github.sparkmixpanel.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;

/** Another process, which holds a DuckDB file open for writing until it is closed. */
public final class LockHolder implements AutoCloseable {
  private final Process process;

  public LockHolder(Path file) throws IOException {
    process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Duser.home=" + System.getProperty("user.home"),
                "-cp",
                System.getProperty("java.class.path"),
                LockHolder.class.getName(),
                file.toString())
            .redirectErrorStream(true)
            .start();
    assertThat(process.inputReader().readLine()).isEqualTo("holding");
  }

  public static void main(String[] args) throws SQLException, IOException {
    Connection connection = DriverManager.getConnection("jdbc:duckdb:" + args[0]);
    System.out.println("holding");
    System.in.readAllBytes();
    connection.close();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
