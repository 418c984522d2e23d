package io.github.sparkmixpanel.it.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.sandbox.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Times whole runs of {@code bin/mp-spark} against one of {@code query sql} on the same file. */
final class CommandRaces implements AutoCloseable {
  private static final String AGAINST = "`query sql`";
  private static final String FUNNEL =
      "query|funnel|--steps=Page View,Purchase|--last=30|-f|csv|--table=";

  private final Sandbox sandbox = Sandbox.builder().start();
  private final Path root;
  private final Path home;

  CommandRaces(Path root, Path home) throws Exception {
    this.root = root;
    this.home = Files.createTempDirectory(home, "command");
    run("sync|--from=29 days ago", "");
  }

  Race localFunnel() throws Exception {
    return Race.of(
        "`query funnel --table`, %s events".formatted(count()),
        AGAINST,
        () -> run(FUNNEL + "events", ""),
        this::count);
  }

  Race nightlySync() throws Exception {
    return Race.of(
        "a `sync` of one request", AGAINST, () -> run("sync|--recheck-days=0", ""), this::count);
  }

  /** Fails if the events, copied for so many times the users, do not pass through a small heap. */
  String heapOfLocalFunnel() throws Exception {
    try (Workspace workspace = Workspace.builder().path(home.resolve("shop.db")).open()) {
      workspace.sql(
          "CREATE TABLE many AS SELECT events.* REPLACE (distinct_id || range AS distinct_id) FROM events, range(30)");
    }
    run(FUNNEL + "many", "-Xmx64m");
    return "`query funnel --table` reads 30 times those events in a heap of 64 MB.";
  }

  @Override
  public void close() {
    sandbox.close();
  }

  private String count() throws Exception {
    return run("query|sql|SELECT count(*) FROM events|-f|csv", "").lines().toList().get(1);
  }

  private String run(String arguments, String jvmOptions) throws Exception {
    ProcessBuilder command =
        new ProcessBuilder(
            (root.resolve("bin/mp-spark") + "|" + arguments + "|--path=" + home.resolve("shop.db"))
                .split("\\|"));
    command.environment().putAll(sandbox.environment());
    command.environment().putAll(Map.of("HOME", home.toString(), "JAVA_TOOL_OPTIONS", jvmOptions));
    Process process = command.redirectError(home.resolve("stderr").toFile()).start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(Files.readString(home.resolve("stderr"))).isZero();
    return printed;
  }
}
