package io.github.sparkmixpanel.spark.read.events;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.export.EventStream;
import io.github.sparkmixpanel.spark.scan.MixpanelInputPartition;
import io.github.sparkmixpanel.spark.scan.RowSource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The chunks that one task reads in turn, until it has {@code limit} rows. */
record EventPartition(
    String originName, List<Chunk> chunks, @Nullable Integer limit, EventRowFormat format)
    implements MixpanelInputPartition {

  @Override
  public RowSource open(RequestContext context) {
    EventStream events = new ConcatenatedEvents(chunks, limit, format.decoding(), context);
    return new EventRows(events, format, originName, context);
  }
}
