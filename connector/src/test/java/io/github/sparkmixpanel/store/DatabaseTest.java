package io.github.sparkmixpanel.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.error.DatabaseLockedException;
import io.github.sparkmixpanel.error.DatabaseNotFoundException;
import io.github.sparkmixpanel.error.StorageException;
import io.github.sparkmixpanel.testing.DuckDbFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatabaseTest {

  @TempDir Path folder;

  @Test
  void aFailedTransactionLeavesNothing() {
    try (Database database = withNumbers()) {
      assertThatThrownBy(
              () ->
                  database.transaction(
                      () -> database.execute("DELETE FROM t") + database.execute("FROM missing")))
          .isInstanceOf(StorageException.class);

      assertThat(database.count("SELECT count(*) FROM t")).isEqualTo(3);
    }
  }

  @Test
  void anInterruptRollsATransactionBack() {
    try (Database database = withNumbers()) {
      assertThatThrownBy(
              () ->
                  database.transaction(
                      () -> {
                        database.execute("DELETE FROM t");
                        Thread.currentThread().interrupt();
                        return 0;
                      }))
          .isInstanceOf(CancelledException.class);

      assertThat(Thread.interrupted()).isTrue();
      assertThat(database.count("SELECT count(*) FROM t")).isEqualTo(3);
    }
  }

  @Test
  void aReaderCannotWriteThroughTheEngineOfAWriter() {
    try (Database writer = withNumbers();
        Database reader = Databases.read(file(), Duration.ZERO)) {
      assertThatThrownBy(() -> reader.execute("DELETE FROM t")).hasMessageContaining("read-only");
      assertThat(writer.count("SELECT count(*) FROM t")).isEqualTo(3);
    }
  }

  @Test
  void aReaderBesideAWriterMayQueryWhileItReadsRows() {
    try (Database writer = withNumbers();
        Database reader = Databases.read(writer.file().orElseThrow(), Duration.ZERO)) {
      assertThat(
              reader.list(
                  "FROM t ORDER BY n",
                  row -> reader.count("SELECT count(*) FROM t WHERE n < ?", row.getLong(1))))
          .containsExactly(0L, 1L, 2L);
    }
  }

  @Test
  void aWriterIsRefusedWhileThisProcessOnlyReads() {
    withNumbers().close();

    try (Database reader = Databases.read(file(), Duration.ZERO)) {
      assertThatThrownBy(() -> Databases.write(reader.file().orElseThrow(), Duration.ZERO))
          .isInstanceOf(DatabaseLockedException.class);
    }
  }

  @Test
  void aReadCreatesNoFile() {
    assertThatThrownBy(() -> Databases.read(file(), Duration.ZERO))
        .isInstanceOf(DatabaseNotFoundException.class);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void anEmptyFileBecomesADatabase() throws IOException {
    Files.createFile(file());

    withNumbers().close();

    assertThat(DuckDbFiles.query(file(), "SELECT sum(n) FROM t")).containsExactly("3");
  }

  private Path file() {
    return folder.resolve("shop.db");
  }

  private Database withNumbers() {
    Database database = Databases.write(file(), Duration.ZERO);
    database.execute("CREATE TABLE t AS SELECT range AS n FROM range(3)");
    return database;
  }
}
