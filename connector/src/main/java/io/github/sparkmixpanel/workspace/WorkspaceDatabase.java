package io.github.sparkmixpanel.workspace;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.StorageException;
import io.github.sparkmixpanel.option.declared.SyncOptions;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.Databases;
import io.github.sparkmixpanel.support.io.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A Workspace's database, opened at its first use. */
public final class WorkspaceDatabase implements AutoCloseable {
  /** Where the database lives. */
  public enum Kind {
    PERSISTENT,
    EPHEMERAL,
    IN_MEMORY
  }

  private final Kind kind;
  private final Supplier<Path> file;
  private final boolean readOnly;
  private final Optional<Duration> lockTimeout;
  private @Nullable Database database;
  private @Nullable Path temporaryFolder;
  private @Nullable Path opened;
  private boolean closed;

  public WorkspaceDatabase(
      Kind kind, Supplier<Path> file, boolean readOnly, Optional<Duration> lockTimeout) {
    if (readOnly && kind != Kind.PERSISTENT) {
      throw new ConfigException("A read-only Workspace needs a file to read: give it a path.");
    }
    this.kind = kind;
    this.file = file;
    this.readOnly = readOnly;
    this.lockTimeout = lockTimeout;
  }

  public Optional<Path> path() {
    return kind == Kind.PERSISTENT && database == null
        ? Optional.of(file.get())
        : database().file();
  }

  public Database database() {
    return database(Duration.ZERO);
  }

  /** Nobody watches a nightly job, so it waits for a reader to finish. */
  public Database toSync() {
    requireWritable();
    return database(SyncOptions.LOCK_TIMEOUT);
  }

  private Database database(Duration usualWait) {
    if (closed) {
      throw new IllegalStateException("The Workspace is closed");
    }
    if (database == null) {
      database = open(lockTimeout.orElse(usualWait));
    }
    return database;
  }

  /** Reads the database, or an empty one if its file is not there yet. */
  public <T> T withoutCreating(Function<Database, T> reader) {
    // Databases takes an empty file for none.
    if (database != null || (kind == Kind.PERSISTENT && file.get().toFile().length() > 0)) {
      return reader.apply(database());
    }
    try (Database empty = Databases.inMemory()) {
      return reader.apply(empty);
    }
  }

  /**
   * Closes the database if its file is no longer the right one. The next use opens the right one.
   */
  public void follow() {
    if (kind == Kind.PERSISTENT && database != null && !file.get().equals(opened)) {
      database.close();
      database = null;
    }
  }

  public void requireWritable() {
    if (readOnly) {
      throw new StorageException(
          "The Workspace is read-only. Open it without readOnly() to write.");
    }
  }

  @Override
  public void close() {
    closed = true;
    try {
      if (database != null) {
        database.close();
      }
    } finally {
      if (temporaryFolder != null) {
        Folders.deleteQuietly(temporaryFolder);
      }
    }
  }

  private Database open(Duration wait) {
    return switch (kind) {
      case IN_MEMORY -> Databases.inMemory();
      case EPHEMERAL -> Databases.write(temporaryFile(), wait);
      case PERSISTENT -> {
        opened = file.get();
        yield readOnly ? Databases.read(opened, wait) : Databases.write(opened, wait);
      }
    };
  }

  private Path temporaryFile() {
    try {
      temporaryFolder = Files.createTempDirectory("spark-mixpanel-");
      return temporaryFolder.resolve("workspace.db");
    } catch (IOException e) {
      throw new StorageException("Cannot create a temporary database: " + e, e);
    }
  }
}
