package io.github.sparkmixpanel.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.Sync;
import io.github.sparkmixpanel.sandbox.Sandbox;
import java.io.File;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** A sync in a process of its own, which is killed while it stores its answers. */
record DoomedSync(Copy copy, Sandbox sandbox, Clock clock) {
  /**
   * A lake's run dies as its rows are written or else once they are committed, ahead of its state.
   */
  void runAndKill(boolean isLate) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                Build.JDK.resolve("bin/java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC"));
    command.addAll(SparkHome.SPARK_3.jvmOptions());
    command.addAll(
        List.of(
            "-Duser.home=" + copy.home(),
            "-Djava.io.tmpdir=" + copy.home(),
            "-cp",
            System.getProperty("java.class.path"),
            DoomedSync.class.getName(),
            copy.kind().name(),
            copy.home().toString(),
            clock.instant().toString()));
    ChildProcess killed =
        ChildProcess.runUntil(moment(isLate), command, sandbox.environment(), copy.home());
    assertThat(killed.exitCode()).as(killed.output()).isEqualTo(-1);
  }

  public static void main(String[] args) {
    Copy copy = Copy.in(Path.of(args[1]), Copy.Kind.valueOf(args[0]));
    Sync sync = syncOf(copy, Clock.fixed(Instant.parse(args[2]), ZoneOffset.UTC));
    copy.withWorkspace(workspace -> workspace.sync(sync));
  }

  private static Sync syncOf(Copy copy, Clock clock) {
    return copy.sync().at(clock).option("chunk_days", 2).option("max_workers", 1);
  }

  private BooleanSupplier moment(boolean isLate) {
    int requests = sandbox.requests().size();
    if (copy.kind() == Copy.Kind.DUCKDB) {
      // There is no recheck if all older days are archived, so the last request is not always the
      // fifth.
      Sync sync = syncOf(copy, clock).options(sandbox.options());
      int planned = copy.withWorkspace(workspace -> workspace.plan(sync)).requests().size();
      int fatal = Math.min(planned, isLate ? 5 : 3);
      // A request begins as the chunk before it is being stored.
      return () -> sandbox.requests().size() >= requests + fatal;
    }
    Path watched =
        copy.folder()
            .resolve(
                copy.kind() == Copy.Kind.DELTA
                    ? (isLate ? "_delta_log" : "")
                    : (isLate ? "metadata" : "data"));
    // A commit before the first request holds no rows.
    AtomicLong before = new AtomicLong(entriesIn(watched));
    return () -> {
      if (sandbox.requests().size() == requests) {
        before.set(entriesIn(watched));
      }
      return entriesIn(watched) > before.get();
    };
  }

  /** Counts data files, or commits. */
  private static long entriesIn(Path folder) {
    File[] entries = folder.toFile().listFiles();
    return Stream.of(entries)
        .mapToLong(
            entry ->
                entry.getName().startsWith("event_date=")
                    ? entriesIn(entry.toPath())
                    : (entry.getName().matches(".*parquet|[\\dv][^-]*\\.json") ? 1 : 0))
        .sum();
  }
}
