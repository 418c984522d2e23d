package io.github.sparkmixpanel.sandbox;

import com.sun.net.httpserver.HttpExchange;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** Holds back the headers until it is known whether the body is long enough to gzip. */
final class ReplyStream extends OutputStream {
  private static final int LONGEST_PLAIN_BODY = 1400;
  private static final int BUFFER_BYTES = 32 * 1024;

  private final HttpExchange exchange;
  private final Reply reply;
  private final ByteArrayOutputStream held = new ByteArrayOutputStream();
  private @Nullable OutputStream wire;

  ReplyStream(HttpExchange exchange, Reply reply) {
    this.exchange = exchange;
    this.reply = reply;
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    if (wire == null && held.size() + length > LONGEST_PLAIN_BODY) {
      wire = begin(!reply.gzipped() && clientAcceptsGzip());
    }
    (wire == null ? held : wire).write(bytes, offset, length);
  }

  /** Marks the body as whole. */
  @Override
  public void close() throws IOException {
    if (wire == null) {
      wire = begin(false);
    }
    wire.close();
  }

  private boolean clientAcceptsGzip() {
    String accepted = exchange.getRequestHeaders().getFirst("Accept-Encoding");
    return accepted != null && accepted.contains("gzip");
  }

  private OutputStream begin(boolean compress) throws IOException {
    reply.headers().forEach(exchange.getResponseHeaders()::set);
    if (compress || reply.gzipped()) {
      exchange.getResponseHeaders().set("Content-Encoding", "gzip");
    }
    exchange.sendResponseHeaders(reply.status(), 0);
    OutputStream body = exchange.getResponseBody();
    OutputStream out =
        new BufferedOutputStream(
            compress ? new GZIPOutputStream(body, BUFFER_BYTES) : body, BUFFER_BYTES);
    held.writeTo(out);
    return out;
  }
}
