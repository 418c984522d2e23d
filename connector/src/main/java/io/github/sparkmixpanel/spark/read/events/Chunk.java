package io.github.sparkmixpanel.spark.read.events;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.client.export.EventStream;
import io.github.sparkmixpanel.client.export.ExportDecoding;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One request, or one file or a split of it. */
interface Chunk extends Serializable {
  /** Names the chunk for people. */
  String label();

  default Optional<DateRange> days() {
    return Optional.empty();
  }

  /** Opens the chunk in a task, to read at most {@code limit} events. */
  EventStream open(RequestContext context, ExportDecoding decoding, @Nullable Integer limit);
}
