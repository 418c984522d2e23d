package io.github.sparkmixpanel.store.load;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.error.StorageException;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.support.io.Folders;
import io.github.sparkmixpanel.support.io.FullDisk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.UUID;

/**
 * Where one write's Parquet files wait on the driver: beside the database, whose disk must have
 * room for them anyway.
 */
public final class StagingFolder implements AutoCloseable {
  private static final Set<Path> IN_USE = new HashSet<>();

  private final Path path;

  private StagingFolder(Path path) {
    this.path = path;
  }

  /**
   * The database must be open for writing. That lock shuts out all other processes, so staging
   * folders that this process does not use were left by a crashed run, and are deleted.
   */
  public static synchronized StagingFolder create(Database database, Path scratchFolder) {
    try {
      Path parent =
          database.file().isPresent()
              ? Path.of(database.file().get() + ".staging")
              : Files.createTempDirectory(scratchFolder, "spark-mixpanel-");
      StagingFolder folder = new StagingFolder(parent.resolve(UUID.randomUUID().toString()));
      folder.clearUnused();
      Files.createDirectories(folder.path);
      IN_USE.add(folder.path);
      return folder;
    } catch (IOException e) {
      if (FullDisk.isCauseOf(e)) {
        throw FullDisk.failure(database.file().map(Path::getParent).orElse(scratchFolder), e);
      }
      throw new StorageException("Cannot create a staging folder for " + database + ": " + e, e);
    }
  }

  public Path path() {
    return path;
  }

  /** Returns the folder of the database, or the scratch folder, which outlasts the write. */
  public Path home() {
    return requireNonNull(requireNonNull(path.getParent()).getParent());
  }

  @Override
  public void close() {
    synchronized (StagingFolder.class) {
      IN_USE.remove(path);
      clearUnused();
    }
  }

  private void clearUnused() {
    Path parent = requireNonNull(path.getParent());
    Folders.deleteQuietly(parent, entry -> IN_USE.stream().noneMatch(entry::startsWith));
  }
}
