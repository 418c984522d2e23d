package io.github.sparkmixpanel.store;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.DatabaseLockedException;
import io.github.sparkmixpanel.error.DatabaseNotFoundException;
import io.github.sparkmixpanel.error.StorageException;
import io.github.sparkmixpanel.option.Durations;
import io.github.sparkmixpanel.support.Warnings;
import io.github.sparkmixpanel.support.io.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * Opens databases. A process can attach a file only once, so its users share one engine, and the
 * file's lock goes when the last of them closes.
 */
public final class Databases {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Map<Path, Shared> OPEN = new HashMap<>();

  private static final class Shared {
    private final DuckDbEngine engine;
    private int users;

    Shared(DuckDbEngine engine) {
      this.engine = engine;
    }
  }

  private Databases() {}

  /** Opens a file for writing, and creates it if need be. */
  public static Database write(Path file, Duration lockTimeout) {
    requireDriver();
    try {
      Path folder = requireNonNullElse(file.getParent(), file);
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      // What "create a temporary file" leaves behind; DuckDB would refuse it.
      if (Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS) && Files.size(file) == 0) {
        Files.delete(file);
      }
      Path real =
          Files.exists(file) ? file.toRealPath() : folder.toRealPath().resolve(file.getFileName());
      return await(real, false, lockTimeout, Folders.temporary());
    } catch (IOException e) {
      throw new StorageException("Cannot create the DuckDB file " + file + ": " + e, e);
    }
  }

  public static Database read(Path file, Duration lockTimeout) {
    return read(file, lockTimeout, Folders.temporary());
  }

  /** A query that outgrows memory spills into the scratch folder. */
  public static Database read(Path file, Duration lockTimeout, Path scratchFolder) {
    requireDriver();
    try {
      return await(file.toRealPath(), true, lockTimeout, scratchFolder);
    } catch (IOException e) {
      throw new DatabaseNotFoundException(
          "The DuckDB file %s does not exist on this machine. Check the path, or write a table to it first."
              .formatted(file));
    }
  }

  public static Database inMemory() {
    requireDriver();
    DuckDbEngine engine = DuckDbEngine.start(null, false, Folders.temporary());
    return new Database(engine, null, false, engine::stop);
  }

  private static Database await(Path file, boolean readOnly, Duration timeout, Path scratchFolder) {
    long deadline = System.nanoTime() + timeout.toNanos();
    boolean hasWaited = false;
    while (true) {
      try {
        return share(file, readOnly, scratchFolder);
      } catch (DatabaseLockedException locked) {
        if (System.nanoTime() - deadline >= 0) {
          throw locked;
        }
        if (!hasWaited) {
          Warnings.log(
              "Waiting up to %s for %s to release the DuckDB file %s."
                  .formatted(Durations.format(timeout), DuckDbEngine.holderIn(locked), file));
          hasWaited = true;
        }
        pause();
      }
    }
  }

  private static synchronized Database share(Path file, boolean readOnly, Path scratchFolder) {
    Shared shared =
        OPEN.computeIfAbsent(
            file, path -> new Shared(DuckDbEngine.start(path, readOnly, scratchFolder)));
    if (shared.engine.isReadOnly() && !readOnly) {
      throw DuckDbEngine.locked(file, "this process is reading it");
    }
    Database database = new Database(shared.engine, file, readOnly, () -> release(file, shared));
    shared.users++;
    return database;
  }

  private static synchronized void release(Path file, Shared shared) throws SQLException {
    if (--shared.users == 0) {
      OPEN.remove(file);
      shared.engine.stop();
    }
  }

  private static void pause() {
    try {
      Thread.sleep(POLL.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancelledException("The wait for the DuckDB file was cancelled.");
    }
  }

  private static void requireDriver() {
    try {
      Class.forName("org.duckdb.DuckDBDriver", false, Databases.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new ConfigException(
          "DuckDB's driver is not on the class path. Add the jar of "
              + DuckDbEngine.DRIVER
              + " beside spark-mixpanel.jar, with --jars or --packages, or as a cluster library.",
          e);
    }
  }
}
