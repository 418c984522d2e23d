package io.github.sparkmixpanel.it.bench;

import static java.util.stream.Collectors.toCollection;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.sandbox.Endpoint;
import io.github.sparkmixpanel.sandbox.Profile;
import io.github.sparkmixpanel.sandbox.RateLimits;
import io.github.sparkmixpanel.sandbox.Sandbox;
import io.github.sparkmixpanel.sandbox.Shop;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.JsonNodeFactory;

/** Runs {@code bin/mp-spark fetch} against a slow sandbox, and checks what it stored. */
record Fetches(Path root, Path home) {
  private static final LocalDate FROM = LocalDate.of(2025, 1, 1);
  private static final LocalDate TO = FROM.plusDays(89);
  private static final int PROFILES = 50_000;

  /** The server takes 2 s for each day that is asked for, and enforces Mixpanel's limits. */
  double events(int workers) throws Exception {
    try (Sandbox sandbox =
        Sandbox.builder()
            .events(new Shop(1, 100))
            .exportLimits(RateLimits.EXPORT)
            .aroundExport(Fetches::slow)
            .start()) {
      return fetch(
          sandbox,
          sandbox.truth(FROM, TO).count(),
          "events",
          "--from=" + FROM,
          "--to=" + TO,
          "--workers=" + workers);
    }
  }

  double profiles(int workers) throws Exception {
    List<Profile> all =
        IntStream.range(0, PROFILES)
            .mapToObj(
                i ->
                    new Profile(
                        "user-" + i,
                        JsonNodeFactory.instance
                            .objectNode()
                            .put("$email", i + "@example.com")
                            .put("visits", i % 97)))
            .toList();
    try (Sandbox sandbox =
        Sandbox.builder()
            .profiles(today -> all.stream())
            .queryLimits(RateLimits.QUERY)
            .latency(Duration.ofSeconds(1))
            .start()) {
      return fetch(sandbox, PROFILES, "profiles", "--workers=" + workers);
    }
  }

  /** Returns the seconds from the first request to the end of the process. */
  private double fetch(Sandbox sandbox, long rows, String... arguments) throws Exception {
    ProcessBuilder command =
        new ProcessBuilder(
            Stream.concat(
                    Stream.of(root.resolve("bin/mp-spark").toString(), "fetch"),
                    Stream.of(arguments))
                .collect(toCollection(ArrayList::new)));
    command.command().add("--ephemeral");
    command.environment().putAll(sandbox.environment());
    command.environment().put("HOME", home.toString());
    Process process = command.redirectError(home.resolve("stderr").toFile()).start();
    byte[] printed = process.getInputStream().readAllBytes();

    assertThat(process.waitFor()).as(Files.readString(home.resolve("stderr"))).isZero();
    Duration taken = Duration.between(sandbox.requests().get(0).arrivedAt(), Instant.now());
    JsonNode summary = JsonMapper.shared().readTree(printed);
    assertThat(summary.get("rows").asLong()).isEqualTo(rows);
    assertThat(sandbox.requests()).allMatch(request -> request.status() == 200);
    return taken.toMillis() / 1000.0;
  }

  private static Endpoint slow(Endpoint export) {
    return request -> {
      long days =
          1
              + ChronoUnit.DAYS.between(
                  LocalDate.parse(request.required("from_date")),
                  LocalDate.parse(request.required("to_date")));
      try {
        Thread.sleep(2000 * days);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      return export.answer(request);
    };
  }
}
