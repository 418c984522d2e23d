package io.github.sparkmixpanel.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * A company's HTTP proxy, which demands a login. It sends everything to one loopback port, whatever
 * host is asked for, and so looks up no name.
 */
public final class LoopbackProxy implements AutoCloseable {
  public static final String USER = "corp\\ann";
  public static final String PASSWORD = "hunter2 @:/+%é";
  public static final String ENCODED_LOGIN = "corp%5Cann:hunter2%20%40%3A%2F+%25%C3%A9";
  public static final String BASIC =
      Base64.getEncoder().encodeToString((USER + ":" + PASSWORD).getBytes(UTF_8));

  private final InetAddress loopback = InetAddress.getByName("127.0.0.1");
  private final ServerSocket listener = new ServerSocket(0, 50, loopback);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final int serverPort;
  private volatile int refusal;

  public LoopbackProxy(int serverPort) throws IOException {
    this.serverPort = serverPort;
    threads.submit(
        () -> {
          while (true) {
            Socket client = listener.accept();
            threads.submit(() -> serve(client));
          }
        });
  }

  public int port() {
    return listener.getLocalPort();
  }

  public String address() {
    return "127.0.0.1:" + port();
  }

  /** Returns the value of the option {@code proxy}, with the right login. */
  public String url() {
    return "http://" + ENCODED_LOGIN + "@" + address();
  }

  /** Answers everything with this status, and a page that quotes the request. */
  public void refuseWith(int status) {
    refusal = status;
  }

  /** Returns the method and target of each request so far. */
  public List<String> requests() {
    return List.copyOf(requests);
  }

  @Override
  public void close() throws IOException {
    listener.close();
    threads.shutdownNow();
  }

  private Void serve(Socket client) throws IOException {
    try (client) {
      String head = readHead(client.getInputStream());
      requests.add(head.substring(0, head.indexOf(" HTTP/")));
      String login = "Proxy-Authorization: Basic " + BASIC + "\r\n";
      if (!head.contains(login)) {
        reply(client, 407, "Proxy-Authenticate: Basic realm=\"corp\"\r\n", "");
      } else if (refusal != 0) {
        reply(client, refusal, "", "Blocked: " + login + PASSWORD);
      } else {
        relay(client, head.replace(login, ""));
      }
    }
    return null;
  }

  private void relay(Socket client, String head) throws IOException {
    try (Socket server = new Socket(loopback, serverPort)) {
      if (head.startsWith("CONNECT ")) {
        write(client, "HTTP/1.1 200 Connection established\r\n\r\n");
      } else {
        write(server, head.replaceFirst("http://[^/]+", ""));
      }
      threads.submit(() -> server.getInputStream().transferTo(client.getOutputStream()));
      client.getInputStream().transferTo(server.getOutputStream());
    }
  }

  private static void reply(Socket client, int status, String headers, String page)
      throws IOException {
    write(
        client,
        "HTTP/1.1 %s No\r\n%sContent-Length: %s\r\n\r\n%s"
            .formatted(status, headers, page.getBytes(UTF_8).length, page));
    client.getInputStream().readAllBytes();
  }

  private static void write(Socket socket, String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(UTF_8));
  }

  /** A byte at a time, so that nothing after the head is taken from the stream. */
  private static String readHead(InputStream in) throws IOException {
    StringBuilder head = new StringBuilder();
    while (head.indexOf("\r\n\r\n") < 0) {
      int next = in.read();
      if (next < 0) {
        throw new EOFException();
      }
      head.append((char) next);
    }
    return head.toString();
  }
}
