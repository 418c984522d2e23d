package io.github.sparkmixpanel.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toCollection;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.github.sparkmixpanel.sandbox.Sandbox;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Stands before a sandbox's {@code /import} on loopback, and breaks requests before or after they
 * are stored.
 */
final class FaultyIntake implements AutoCloseable {
  /** Compressed. The 413s make the batches small, and so many. */
  private static final int MAX_BYTES = 16 << 10;

  private static final int MOST_FAULTS_OF_A_BATCH = 3;

  private enum Mishap {
    DROPPED_UNREAD,
    DROPPED_STORED,
    CUT_REPLY,
    STALL_STORED,
    ERROR_STORED,
    OVERLOADED,
    THROTTLED,
    THROTTLED_IN_HTML
  }

  private final HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 256);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Map<Integer, Integer> faultsByBatch = new HashMap<>();
  private final Deque<Mishap> left = new ArrayDeque<>();
  private final String sandboxUrl;
  private final Random dice;

  FaultyIntake(Sandbox sandbox, long seed, int faults) throws IOException {
    sandboxUrl = sandbox.baseUrl();
    dice = new Random(seed);
    List<Mishap> dealt =
        IntStream.range(0, faults)
            .mapToObj(i -> Mishap.values()[i % Mishap.values().length])
            .collect(toCollection(ArrayList::new));
    Collections.shuffle(dealt, dice);
    left.addAll(dealt);
    server.createContext("/", exchange -> assertDoesNotThrow(() -> serve(exchange)));
    server.setExecutor(threads);
    server.start();
  }

  String baseUrl() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  synchronized int unserved() {
    return left.size();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private synchronized Mishap next(byte[] body) {
    boolean isDue =
        dice.nextBoolean()
            && faultsByBatch.merge(Arrays.hashCode(body), 1, Integer::sum)
                <= MOST_FAULTS_OF_A_BATCH;
    return isDue ? left.poll() : null;
  }

  /** Closing an exchange that has no reply drops its connection. */
  private void serve(HttpExchange exchange) throws InterruptedException {
    try (exchange) {
      byte[] body = exchange.getRequestBody().readAllBytes();
      Mishap mishap = body.length > MAX_BYTES ? null : next(body);
      if (body.length > MAX_BYTES) {
        reply(exchange, 413, "{\"code\":413}", 0);
      } else if (mishap == null) {
        HttpResponse<String> reply = store(exchange, body);
        reply(exchange, reply.statusCode(), reply.body(), 0);
      } else {
        suffer(mishap, exchange, body);
      }
    } catch (IOException hungUp) {
      // The client gave up or died, which is part of the test.
    }
  }

  private void suffer(Mishap mishap, HttpExchange exchange, byte[] body)
      throws IOException, InterruptedException {
    if (mishap.name().endsWith("_STORED")) {
      store(exchange, body);
    }
    switch (mishap) {
      case CUT_REPLY -> reply(exchange, 200, store(exchange, body).body(), 9);
      case STALL_STORED -> Thread.sleep(4000);
      case ERROR_STORED -> reply(exchange, 500, "", 0);
      case OVERLOADED -> reply(exchange, 503, "upstream connect error", 0);
      case THROTTLED -> reply(exchange, 429, "{\"code\":429,\"status\":0}", 0);
      case THROTTLED_IN_HTML -> {
        exchange.getResponseHeaders().add("Retry-After", "1");
        reply(exchange, 429, "<html>Too many</html>", 0);
      }
      default -> {}
    }
  }

  private HttpResponse<String> store(HttpExchange exchange, byte[] body)
      throws IOException, InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(sandboxUrl + exchange.getRequestURI()))
            .POST(HttpRequest.BodyPublishers.ofByteArray(body));
    Stream.of("Authorization", "Content-Encoding")
        .forEach(name -> request.header(name, exchange.getRequestHeaders().getFirst(name)));
    return http.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  private static void reply(HttpExchange exchange, int status, String body, int bytesLeftOut)
      throws IOException {
    exchange.sendResponseHeaders(status, 0);
    exchange
        .getResponseBody()
        .write(body.substring(0, body.length() - bytesLeftOut).getBytes(UTF_8));
  }
}
