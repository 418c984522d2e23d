package io.github.sparkmixpanel.spark.duckdb;

import io.github.sparkmixpanel.account.SessionResolver;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.io.Home;
import io.github.sparkmixpanel.option.DuckDbOptions;
import io.github.sparkmixpanel.resource.RawOptions;
import io.github.sparkmixpanel.store.DatabasePaths;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;

/** Finds the file that a read or a write means. */
final class DatabaseFile {
  private DatabaseFile() {}

  /**
   * Without a path, it is the file of the project that the rows, or else the session, belong to.
   */
  static Path of(RawOptions given, Set<Long> sourceProjects, boolean forWriting) {
    return given
        .checkDuckDb()
        .find(DuckDbOptions.PATH)
        .map(text -> DatabasePaths.parse(text, forWriting))
        .or(
            () ->
                project(given, sourceProjects)
                    .map(id -> DatabasePaths.defaultFor(Home.folder(), id)))
        .orElseThrow(
            () ->
                new ConfigException(
                    "Option 'path' is missing, and there is no single project whose default file could be used: give the DuckDB file."));
  }

  private static Optional<Long> project(RawOptions given, Set<Long> sourceProjects) {
    if (!sourceProjects.isEmpty()) {
      return sourceProjects.stream().findFirst().filter(project -> sourceProjects.size() == 1);
    }
    return SessionResolver.system().project(given.connection());
  }
}
