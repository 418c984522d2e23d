package io.github.sparkmixpanel.cli.flags;

import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.cli.runtime.RuntimeRequirement;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.DatabasePaths;
import io.github.sparkmixpanel.store.Databases;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that opens the database. */
public final class DatabaseFlags {
  private static final String PATH = "--path";
  private static final String LOCK_TIMEOUT = "--lock-timeout";

  @Option(
      names = PATH,
      paramLabel = "FILE",
      description = "The DuckDB file. Default: ~/.mp/data/PROJECT_ID.db.")
  private @Nullable String path;

  @Option(
      names = LOCK_TIMEOUT,
      paramLabel = "TIME",
      description =
          "How long to wait for another process to release the file, such as 30s. A sync waits 5m.")
  private @Nullable String lockTimeout;

  public boolean hasPath() {
    return path != null;
  }

  public Workspace openToRead(Invocation invocation) {
    return toRead(invocation).open();
  }

  public Workspace.Builder toRead(Invocation invocation) {
    return toRead(invocation, Duration.ZERO);
  }

  /** The wait for the file holds unless the flag gives another. */
  public Workspace.Builder toRead(Invocation invocation, Duration wait) {
    Workspace.Builder builder = builder(invocation, false).readOnly();
    return lockTimeout == null ? builder.lockTimeout(wait) : builder;
  }

  public Workspace.Builder toWrite(Invocation invocation) {
    return builder(invocation, true);
  }

  /**
   * Takes the writer's lock, for which it waits unless the flag gives another time. Makes no file.
   */
  public Optional<Database> lockIfPresent(Invocation invocation, Duration wait) {
    RuntimeRequirement.DUCKDB.check();
    return file(true)
        .or(
            () ->
                invocation
                    .sessions()
                    .project(Options.NONE)
                    .map(
                        project ->
                            DatabasePaths.defaultFor(
                                new Environment(invocation.terminal().environment()).home(),
                                project)))
        .filter(file -> file.toFile().length() > 0)
        .map(file -> Databases.write(file, lockTimeout().orElse(wait)));
  }

  /** Returns the arguments that name the same file from any folder. */
  public List<String> toArguments() {
    return Stream.of(
            file(true).map(file -> PATH + "=" + file),
            Optional.ofNullable(lockTimeout).map(time -> LOCK_TIMEOUT + "=" + time))
        .flatMap(Optional::stream)
        .toList();
  }

  private Workspace.Builder builder(Invocation invocation, boolean forWriting) {
    Workspace.Builder builder = invocation.workspace();
    file(forWriting).ifPresent(builder::path);
    lockTimeout().ifPresent(builder::lockTimeout);
    RuntimeRequirement.DUCKDB.check();
    return builder;
  }

  private Optional<Path> file(boolean forWriting) {
    try {
      return Optional.ofNullable(path)
          .map(
              text ->
                  DatabasePaths.parse(
                      CommandFailure.parseFlag(PATH, DuckDbOptions.PATH, text), forWriting));
    } catch (ConfigException invalid) {
      throw CommandFailure.usage(
          String.valueOf(invalid.getMessage()).replace("Option 'path'", PATH));
    }
  }

  private Optional<Duration> lockTimeout() {
    return Optional.ofNullable(lockTimeout)
        .map(time -> CommandFailure.parseFlag(LOCK_TIMEOUT, DuckDbOptions.LOCK_TIMEOUT, time));
  }
}
