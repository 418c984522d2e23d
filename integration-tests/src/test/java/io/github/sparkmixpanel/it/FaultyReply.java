package io.github.sparkmixpanel.it;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;

/** Writes one reply on a bare socket, since an HTTP server cannot reset a connection. */
final class FaultyReply {
  private static final List<Integer> SERVER_ERRORS = List.of(500, 502, 503, 504);

  /** Longer than a gzip header or trailer. */
  private static final int EDGE_BYTES = 12;

  private final Socket socket;
  private final Random dice;
  private final boolean gzip;

  FaultyReply(Socket socket, Random dice) {
    this.socket = socket;
    this.dice = dice;
    this.gzip = dice.nextInt(4) > 0;
  }

  void whole(List<String> lines) throws IOException {
    ended(text(lines));
  }

  void broken(List<String> lines, Fault fault) throws IOException {
    int line = dice.nextInt(lines.size());
    String before = text(lines.subList(0, line));
    switch (fault) {
      case RESET -> {
        unended(lines);
        socket.setSoLinger(true, 0);
      }
      case CUT -> unended(lines);
      case STALL -> {
        unended(lines);
        socket.getInputStream().readAllBytes();
      }
      case TRUNCATED_GZIP ->
          send(socket, 200, encoding(true), cut(encode(text(lines), true)), true);
      case TERMINATED_EARLY ->
          ended(before + (dice.nextBoolean() ? "export " : "") + "terminated early\n");
      case HALF_A_LINE ->
          ended(before + lines.get(line).substring(0, dice.nextInt(1, lines.get(line).length())));
      case SERVER_ERROR ->
          refuse(socket, SERVER_ERRORS.get(dice.nextInt(SERVER_ERRORS.size())), "", "Try later");
      case THROTTLED ->
          refuse(socket, 429, dice.nextBoolean() ? "Retry-After: 1\r\n" : "", "Slow down");
    }
  }

  static void refuse(Socket socket, int status, String headers, String body) throws IOException {
    send(socket, status, headers, body.getBytes(UTF_8), true);
  }

  private void ended(String text) throws IOException {
    send(socket, 200, encoding(gzip), encode(text, gzip), true);
  }

  private void unended(List<String> lines) throws IOException {
    send(socket, 200, encoding(gzip), cut(encode(text(lines), gzip)), false);
  }

  /** A fifth of the cuts fall at the very start or end, which chance alone would hardly reach. */
  private byte[] cut(byte[] body) {
    int length =
        switch (dice.nextInt(10)) {
          case 0 -> dice.nextInt(EDGE_BYTES);
          case 1 -> body.length - 1 - dice.nextInt(EDGE_BYTES);
          default -> dice.nextInt(body.length);
        };
    return Arrays.copyOf(body, length);
  }

  private static void send(Socket socket, int status, String headers, byte[] body, boolean ends)
      throws IOException {
    OutputStream out = socket.getOutputStream();
    out.write(
        ("HTTP/1.1 " + status + " \r\n" + headers + "Transfer-Encoding: chunked\r\n\r\n")
            .getBytes(UTF_8));
    if (body.length > 0) {
      out.write((Integer.toHexString(body.length) + "\r\n").getBytes(UTF_8));
      out.write(body);
      out.write("\r\n".getBytes(UTF_8));
    }
    if (ends) {
      out.write("0\r\n\r\n".getBytes(UTF_8));
    }
  }

  private static String text(List<String> lines) {
    return lines.stream().map(line -> line + "\n").collect(Collectors.joining());
  }

  private static String encoding(boolean gzip) {
    return gzip ? "Content-Encoding: gzip\r\n" : "";
  }

  private static byte[] encode(String text, boolean gzip) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = gzip ? new GZIPOutputStream(bytes) : bytes) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }
}
