package io.github.sparkmixpanel.client.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import okhttp3.MediaType;
import okhttp3.RequestBody;
import okio.BufferedSink;

/** JSON text as the body of an HTTP request. */
final class JsonContent extends RequestBody {
  private static final MediaType TYPE = MediaType.get("application/json");

  private final byte[] bytes;

  JsonContent(String json) {
    this.bytes = json.getBytes(UTF_8);
  }

  @Override
  public MediaType contentType() {
    return TYPE;
  }

  @Override
  public long contentLength() {
    return bytes.length;
  }

  @Override
  public void writeTo(BufferedSink sink) throws IOException {
    sink.write(bytes);
  }

  /** Otherwise OkHttp sends it again by itself after a 503 with {@code Retry-After: 0}. */
  @Override
  public boolean isOneShot() {
    return true;
  }
}
