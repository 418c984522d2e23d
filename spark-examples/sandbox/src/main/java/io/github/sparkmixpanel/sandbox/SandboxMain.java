package io.github.sparkmixpanel.sandbox;

import java.io.IOException;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.TreeMap;

/** Runs a sandbox until the process is stopped: {@code bin/sandbox}. */
public final class SandboxMain {
  private static final int DEFAULT_PORT = 8765;
  private static final String USAGE =
      "Usage: bin/sandbox [--port N] [--seed N] [--visits-per-day N] [--latency-ms N] [--rate-limits]";

  private SandboxMain() {}

  public static void main(String[] args) {
    if (List.of(args).contains("--help")) {
      System.out.println(USAGE);
      return;
    }
    try {
      Sandbox sandbox =
          configure(List.of(args))
              .onRequest(entry -> System.out.println(LogLine.of(entry)))
              .start();
      System.out.println("# The sandbox is running; Ctrl-C stops it. To read from it:");
      new TreeMap<>(sandbox.environment())
          .forEach((name, value) -> System.out.println("export " + name + "=" + value));
    } catch (IllegalArgumentException e) {
      System.err.println(e.getMessage() + "\n" + USAGE);
      System.exit(2);
    } catch (IOException e) {
      System.err.println("The sandbox cannot listen: " + e.getMessage() + ". Try another --port.");
      System.exit(1);
    }
  }

  private static Sandbox.Builder configure(List<String> args) {
    Sandbox.Builder builder = Sandbox.builder().port(DEFAULT_PORT);
    long seed = Shop.DEFAULT_SEED;
    int visitsPerDay = Shop.DEFAULT_VISITS_PER_DAY;
    Iterator<String> rest = args.iterator();
    while (rest.hasNext()) {
      String flag = rest.next();
      switch (flag) {
        case "--port" -> builder.port(number(flag, rest));
        case "--seed" -> seed = number(flag, rest);
        case "--visits-per-day" -> visitsPerDay = number(flag, rest);
        case "--latency-ms" -> builder.latency(Duration.ofMillis(number(flag, rest)));
        case "--rate-limits" ->
            builder.exportLimits(RateLimits.EXPORT).queryLimits(RateLimits.QUERY);
        default -> throw new IllegalArgumentException("Unknown argument: " + flag);
      }
    }
    return builder.shop(new Shop(seed, visitsPerDay));
  }

  private static int number(String flag, Iterator<String> rest) {
    String text = rest.hasNext() ? rest.next() : "";
    if (!text.matches("[0-9]{1,9}")) {
      throw new IllegalArgumentException(flag + " needs a whole number of up to nine digits");
    }
    return Integer.parseInt(text);
  }
}
