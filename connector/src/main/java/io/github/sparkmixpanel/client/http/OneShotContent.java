package io.github.sparkmixpanel.client.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import okhttp3.MediaType;
import okhttp3.RequestBody;
import okio.BufferedSink;

/** The body of an HTTP request, which only the connector may send again. */
final class OneShotContent extends RequestBody {
  private final MediaType type;
  private final ByteBuffer bytes;

  OneShotContent(String json) {
    this("application/json", ByteBuffer.wrap(json.getBytes(UTF_8)));
  }

  OneShotContent(String mediaType, ByteBuffer bytes) {
    this.type = MediaType.get(mediaType);
    this.bytes = bytes;
  }

  @Override
  public MediaType contentType() {
    return type;
  }

  @Override
  public long contentLength() {
    return bytes.remaining();
  }

  @Override
  public void writeTo(BufferedSink sink) throws IOException {
    sink.write(bytes.duplicate());
  }

  /** Otherwise OkHttp sends it again by itself after a 503 with {@code Retry-After: 0}. */
  @Override
  public boolean isOneShot() {
    return true;
  }
}
