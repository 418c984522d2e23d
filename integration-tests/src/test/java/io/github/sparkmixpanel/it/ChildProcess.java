package io.github.sparkmixpanel.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** A finished child process and all that it printed. */
record ChildProcess(int exitCode, String output) {
  /** Only so that a hang ends; nothing is expected to come near it. */
  private static final Duration GIVE_UP_AFTER = Duration.ofMinutes(45);

  /** Runs in {@code home}, with that as its home folder and no inherited MP_ or SPARK_ variable. */
  static ChildProcess run(List<String> command, Map<String, String> environment, Path home)
      throws IOException, InterruptedException {
    return runUntil(() -> false, command, environment, home);
  }

  /** The same, but kills the process without warning as soon as the condition holds. */
  static ChildProcess runUntil(
      BooleanSupplier kill, List<String> command, Map<String, String> environment, Path home)
      throws IOException, InterruptedException {
    Path log = home.resolve("output.log");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(home.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().keySet().removeIf(name -> name.matches("(MP|SPARK|HADOOP)_.*"));
    builder.environment().putAll(Map.of("HOME", home.toString(), "SPARK_LOCAL_IP", "127.0.0.1"));
    builder.environment().putAll(environment);
    Process process = builder.start();
    try {
      Instant deadline = Instant.now().plus(GIVE_UP_AFTER);
      boolean ended = false;
      while (!ended && !kill.getAsBoolean() && Instant.now().isBefore(deadline)) {
        ended = process.waitFor(10, TimeUnit.MILLISECONDS);
      }
      return new ChildProcess(
          ended ? process.exitValue() : -1, new String(Files.readAllBytes(log), UTF_8));
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().waitFor();
    }
  }

  ChildProcess succeeded() {
    assertThat(exitCode).as("exit code of a process that printed:%n%s", output).isZero();
    return this;
  }
}
