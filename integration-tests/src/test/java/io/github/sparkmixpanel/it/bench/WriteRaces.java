package io.github.sparkmixpanel.it.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.GZIPInputStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Races writes of the export's events to a loopback server that only counts them. */
final class WriteRaces implements AutoCloseable {
  private static final String WORK = "writing the events";
  private static final String PEER = "mixpanel-utils==2.2.7";

  private final HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 256);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final AtomicLong counted = new AtomicLong();

  /** A project for each run keeps the limit of 2 GB a minute out of the times. */
  private final AtomicLong projects = new AtomicLong();

  private final Dataset<Row> events;
  private final Path folder;

  /** Both sides read the frame from Parquet. */
  WriteRaces(Dataset<Row> exported, Path folder) throws IOException {
    this.folder = folder;
    exported.drop("event_id").write().parquet(folder + "/to-write");
    events = exported.sparkSession().read().parquet(folder + "/to-write");
    server.createContext("/import", this::count);
    server.setExecutor(threads);
    server.start();
  }

  Race againstJson() throws Exception {
    long rows = events.count();
    return Race.of(
        WORK,
        "Spark writing gzipped JSON",
        () -> {
          events
              .write()
              .format("mixpanel")
              .option("base_url", url())
              .option("oauth_token", "made-up")
              .option("project_id", projects.incrementAndGet())
              .mode("append")
              .save();
          assertThat(counted.getAndSet(0)).isEqualTo(rows);
        },
        () ->
            events
                .write()
                .option("compression", "gzip")
                .mode("overwrite")
                .json(folder + "/written"));
  }

  /**
   * One run, since it takes long. The script prints its own time, which leaves out reading the
   * files.
   */
  Race againstPeer(double ours, Path root, List<Path> files) throws Exception {
    run(List.of("python3", "-m", "venv", "peer"));
    run(List.of("peer/bin/pip", "install", "--quiet", PEER));
    List<String> command =
        new ArrayList<>(
            List.of(
                "peer/bin/python",
                root.resolve("integration-tests/src/test/python/peer_import.py").toString(),
                url()));
    files.forEach(file -> command.add(file.toString()));
    double theirs = Double.parseDouble(run(command));
    assertThat(counted.getAndSet(0)).isEqualTo(events.count());
    return new Race(WORK, "`mixpanel-utils`", ours, theirs);
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  private String run(List<String> command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  /** Each event has one insert id, and no other text of this export looks like one. */
  private void count(HttpExchange exchange) throws IOException {
    boolean isGzipped = "gzip".equals(exchange.getRequestHeaders().getFirst("Content-Encoding"));
    try (InputStream in =
            isGzipped
                ? new GZIPInputStream(exchange.getRequestBody(), 64 << 10)
                : exchange.getRequestBody();
        exchange) {
      String body = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
      int count = 0;
      for (int at = body.indexOf("$insert_id"); at >= 0; at = body.indexOf("$insert_id", at + 1)) {
        count++;
      }
      counted.addAndGet(count);
      exchange.sendResponseHeaders(200, 0);
      exchange
          .getResponseBody()
          .write(
              "{\"code\":200,\"status\":\"OK\",\"num_records_imported\":%s}"
                  .formatted(count)
                  .getBytes(UTF_8));
    }
  }
}
