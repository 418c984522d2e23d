package io.github.sparkmixpanel.testing;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.sql.DataFrameReader;

/** A loopback server for the faults that WireMock cannot stage: those in the middle of a body. */
public final class SocketServer implements AutoCloseable {
  /** What happens after the scripted part of a body. */
  public enum Then {
    FINISH,
    RESET,
    CLOSE,
    STALL
  }

  /** A chunked 200 reply, with a pause before each chunk. */
  public record Reply(List<byte[]> chunks, Duration pause, Then then) {
    public static Reply of(byte[] body, Then then) {
      return new Reply(List.of(body), Duration.ZERO, then);
    }
  }

  private final ServerSocket listener;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final CountDownLatch stalled = new CountDownLatch(1);
  private final CountDownLatch abandoned = new CountDownLatch(1);
  private final AtomicInteger requests = new AtomicInteger();

  /** Gives these replies in turn, and the last one ever after. */
  public SocketServer(Reply... replies) throws IOException {
    listener = new ServerSocket(0, 10, InetAddress.getByName("127.0.0.1"));
    threads.submit(
        () -> {
          while (true) {
            Socket socket = listener.accept();
            Reply reply = replies[Math.min(requests.getAndIncrement(), replies.length - 1)];
            threads.submit(() -> serve(socket, reply));
          }
        });
  }

  public DataFrameReader read() {
    return MockMixpanel.readerFor("http://127.0.0.1:" + listener.getLocalPort());
  }

  public DataFrameReader readDay() {
    return read().option("from_date", "2026-01-01").option("to_date", "2026-01-01");
  }

  public int requests() {
    return requests.get();
  }

  public boolean awaitStall() throws InterruptedException {
    return stalled.await(1, TimeUnit.MINUTES);
  }

  /** Waits for the client to hang up on a stalled reply. */
  public boolean awaitHangUp() throws InterruptedException {
    return abandoned.await(1, TimeUnit.MINUTES);
  }

  @Override
  public void close() throws IOException {
    listener.close();
    threads.shutdownNow();
  }

  private Void serve(Socket socket, Reply reply) throws IOException, InterruptedException {
    try (socket) {
      BufferedReader in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
      in.lines().takeWhile(line -> !line.isEmpty()).forEach(line -> {});
      OutputStream out = socket.getOutputStream();
      out.write(
          ascii("HTTP/1.1 200 OK\r\nConnection: close\r\nTransfer-Encoding: chunked\r\n\r\n"));
      for (byte[] chunk : reply.chunks()) {
        Thread.sleep(reply.pause().toMillis());
        out.write(ascii(Integer.toHexString(chunk.length) + "\r\n"));
        out.write(chunk);
        out.write(ascii("\r\n"));
      }
      switch (reply.then()) {
        case FINISH -> {
          out.write(ascii("0\r\n\r\n"));
          awaitEnd(socket, in);
        }
        case CLOSE -> awaitEnd(socket, in);
        case RESET -> {
          Thread.sleep(200); // A reset discards what the client has not read yet.
          socket.setSoLinger(true, 0);
        }
        case STALL -> stall(in);
      }
    }
    return null;
  }

  private static void awaitEnd(Socket socket, Reader in) throws IOException {
    socket.shutdownOutput();
    in.transferTo(Writer.nullWriter());
  }

  private void stall(Reader in) throws IOException {
    stalled.countDown();
    try {
      in.transferTo(Writer.nullWriter());
    } finally {
      abandoned.countDown();
    }
  }

  private static byte[] ascii(String text) {
    return text.getBytes(US_ASCII);
  }
}
