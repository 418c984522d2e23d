package io.github.sparkmixpanel.client.http;

import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.support.io.BulkInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import okhttp3.Call;
import okhttp3.Protocol;
import okhttp3.Response;

/** A response body that counts its bytes, and aborts the transfer if it is closed early. */
final class ResponseStream extends BulkInputStream {
  private final Call call;
  private final InputStream body;
  private final RequestLimiter.Pass pass;
  private final UsageCounters usage;
  private final boolean gzipPromised;
  private final Optional<String> location;
  private final int status;
  private boolean started;
  private boolean ended;

  ResponseStream(Call call, Response response, RequestLimiter.Pass pass, UsageCounters usage) {
    super(response);
    this.pass = pass;
    this.call = call;
    this.body = response.body().byteStream();
    if (response.protocol() == Protocol.HTTP_1_1) {
      // The socket has the read timeout too, and Okio's own costs a thread switch for every 8 KB.
      response.body().source().timeout().clearTimeout();
    }
    this.usage = usage;
    this.status = response.code();
    this.gzipPromised = "gzip".equalsIgnoreCase(response.header("Content-Encoding"));
    this.location = Optional.ofNullable(response.isRedirect() ? response.header("Location") : null);
  }

  int status() {
    return status;
  }

  /** Returns where a redirect points. */
  Optional<String> location() {
    return location;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    int count = body.read(target, offset, length);
    ended = count < 0;
    if (ended && gzipPromised && !started) {
      throw new EOFException("the gzip stream is missing");
    }
    started = true;
    usage.add(UsageCounters.Counter.BYTES, Math.max(count, 0));
    return count;
  }

  @Override
  public void close() throws IOException {
    if (!ended) {
      call.cancel();
    }
    pass.finished();
    super.close();
  }
}
