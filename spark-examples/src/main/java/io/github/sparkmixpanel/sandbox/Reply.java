package io.github.sparkmixpanel.sandbox;

import java.io.IOException;
import java.io.OutputStream;

/**
 * An answer whose body is written while it is sent.
 *
 * @param gzipped whether the body is gzip already, and so goes out as it is
 */
public record Reply(int status, String contentType, boolean gzipped, Body body) {

  /** Writes the bytes of a reply, leaving the stream open. */
  @FunctionalInterface
  public interface Body {
    void writeTo(OutputStream out) throws IOException;
  }

  public static Reply text(Body body) {
    return new Reply(200, "text/plain; charset=utf-8", false, body);
  }

  public static Reply gzippedText(Body body) {
    return new Reply(200, "text/plain; charset=utf-8", true, body);
  }
}
