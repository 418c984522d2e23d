package io.github.sparkmixpanel.it;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.sandbox.Sandbox;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * Stands before a sandbox on loopback. It shuffles the rows of every one-day export that the
 * sandbox admits, and breaks the reply as a plan says, after which the past has changed.
 */
final class FaultyProxy implements AutoCloseable {
  private static final String AUTHORIZATION = "Authorization: ";

  private final ServerSocket server = new ServerSocket(0, 256, InetAddress.getByName("127.0.0.1"));
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final String sandboxUrl;
  private final FaultPlan plan;
  private final ChangingPast past;
  private final Map<LocalDate, Object> dayLocks = new ConcurrentHashMap<>();

  FaultyProxy(Sandbox sandbox, FaultPlan plan, ChangingPast past) throws IOException {
    this.sandboxUrl = sandbox.baseUrl();
    this.plan = plan;
    this.past = past;
    threads.submit(this::acceptUntilClosed);
  }

  String baseUrl() {
    return "http://127.0.0.1:" + server.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    server.close();
    threads.shutdownNow();
  }

  private Void acceptUntilClosed() throws IOException {
    while (true) {
      Socket socket = server.accept();
      // A failure here means that the client hung up or died, which is part of the test.
      threads.submit(() -> serve(socket));
    }
  }

  private Void serve(Socket socket) throws IOException, InterruptedException {
    try (socket) {
      HttpRequest request = read(socket);
      LocalDate day =
          LocalDate.parse(request.uri().getQuery().replaceFirst(".*from_date=([\\d-]+).*", "$1"));
      List<String> lines;
      FaultPlan.Turn turn;
      // A dead executor's last request must not change a day that its successor has just read.
      synchronized (dayLocks.computeIfAbsent(day, any -> new Object())) {
        HttpResponse<String> reply = http.send(request, HttpResponse.BodyHandlers.ofString(UTF_8));
        if (reply.statusCode() != 200) {
          FaultyReply.refuse(socket, reply.statusCode(), "", reply.body());
          return null;
        }
        lines = new ArrayList<>(reply.body().lines().toList());
        turn = plan.next(day);
        Collections.shuffle(lines, turn.dice());
        past.onReply(day, lines, turn);
      }
      answer(socket, lines, turn);
      return null;
    }
  }

  private HttpRequest read(Socket socket) throws IOException {
    List<String> head =
        new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8))
            .lines()
            .takeWhile(line -> !line.isEmpty())
            .toList();
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(sandboxUrl + head.get(0).split(" ")[1]));
    head.stream()
        .filter(line -> line.startsWith(AUTHORIZATION))
        .forEach(line -> request.header("Authorization", line.substring(AUTHORIZATION.length())));
    return request.build();
  }

  private static void answer(Socket socket, List<String> lines, FaultPlan.Turn turn)
      throws IOException {
    FaultyReply reply = new FaultyReply(socket, turn.dice());
    if (turn.fault().isPresent()) {
      reply.broken(lines, turn.fault().get());
    } else {
      reply.whole(lines);
    }
  }
}
