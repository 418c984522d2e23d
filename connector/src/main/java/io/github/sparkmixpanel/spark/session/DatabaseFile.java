package io.github.sparkmixpanel.spark.session;

import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.store.DatabasePaths;
import io.github.sparkmixpanel.support.io.HomeFolder;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;

/** Finds the file that a read or a write means. */
public final class DatabaseFile {
  private DatabaseFile() {}

  /**
   * Without a path, it is the file of the project that the rows, or else the session, belong to.
   */
  public static Path of(RawOptions given, Set<Long> sourceProjects, boolean forWriting) {
    return named(given, forWriting)
        .or(
            () ->
                project(given, sourceProjects)
                    .map(id -> DatabasePaths.defaultFor(HomeFolder.folder(), id)))
        .orElseThrow(DatabaseFile::missingPath);
  }

  public static Optional<Path> named(RawOptions given, boolean forWriting) {
    return given
        .checkDuckDb()
        .find(DuckDbOptions.PATH)
        .map(text -> DatabasePaths.parse(text, forWriting));
  }

  public static ConfigException missingPath() {
    return new ConfigException(
        "Option 'path' is missing, and there is no single project whose default file could be used: give the DuckDB file.");
  }

  private static Optional<Long> project(RawOptions given, Set<Long> sourceProjects) {
    if (!sourceProjects.isEmpty()) {
      return sourceProjects.stream().findFirst().filter(project -> sourceProjects.size() == 1);
    }
    return SessionResolver.system().project(given.connection());
  }
}
