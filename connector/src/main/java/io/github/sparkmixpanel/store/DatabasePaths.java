package io.github.sparkmixpanel.store;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.support.io.HomeFolder;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** Turns what users type into the path of a database file. */
public final class DatabasePaths {
  /** Object stores and their mounts take whole files only; DuckDB writes in place. */
  private static final Pattern REMOTE =
      Pattern.compile("(?i)(?!file:)[a-z][a-z0-9+.-]+:/.*|(dbfs|s3a?|md):.*", Pattern.DOTALL);

  private static final Pattern MOUNT = Pattern.compile("/(dbfs|Volumes)(/.*)?", Pattern.DOTALL);

  private DatabasePaths() {}

  public static Path defaultFor(Path home, long projectId) {
    return home.resolve(".mp").resolve("data").resolve(projectId + ".db");
  }

  public static Path parse(String text, boolean forWriting) {
    if (REMOTE.matcher(text).matches() || text.equals(":memory:")) {
      throw notLocal(text);
    }
    try {
      String local = text.replaceFirst("(?i)^file:(//(localhost)?)?", "");
      Path path =
          local.startsWith("~/") ? HomeFolder.folder().resolve(local.substring(2)) : Path.of(local);
      path = path.toAbsolutePath().normalize();
      // On a Mac, /Volumes holds ordinary disks.
      boolean mac = System.getProperty("os.name").startsWith("Mac");
      if (forWriting && !mac && MOUNT.matcher(path.toString()).matches()) {
        throw notLocal(text);
      }
      return path;
    } catch (InvalidPathException e) {
      throw new ConfigException("Option 'path' is not a path (" + e.getReason() + "): retype it.");
    }
  }

  private static ConfigException notLocal(String text) {
    return new ConfigException(
        ("Option 'path' is '%s': DuckDB needs a file on the driver's own disk, because it writes in"
                + " place. Use a local path (on Databricks, under /local_disk0), and copy the file"
                + " there or back while it is closed.")
            .formatted(text.replaceAll("(?<=://)\\S*@", "(hidden)@")));
  }
}
