package io.github.sparkmixpanel.spark.read.events;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.export.ChainedEvents;
import io.github.sparkmixpanel.client.export.EventStream;
import io.github.sparkmixpanel.client.export.ExportDecoding;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The events of several chunks. Each is opened only if the earlier ones did not reach the limit.
 */
final class ConcatenatedEvents extends ChainedEvents {
  private final Iterator<Chunk> chunks;
  private final @Nullable Integer limit;
  private final ExportDecoding decoding;
  private final RequestContext context;

  ConcatenatedEvents(
      List<Chunk> chunks,
      @Nullable Integer limit,
      ExportDecoding decoding,
      RequestContext context) {
    this.chunks = chunks.iterator();
    this.limit = limit;
    this.decoding = decoding;
    this.context = context;
  }

  @Override
  protected @Nullable EventStream openNext(long eventsSoFar) {
    Integer wanted = limit == null ? null : (int) (limit - eventsSoFar);
    return chunks.hasNext() && !Objects.equals(wanted, 0)
        ? chunks.next().open(context, decoding, wanted)
        : null;
  }
}
