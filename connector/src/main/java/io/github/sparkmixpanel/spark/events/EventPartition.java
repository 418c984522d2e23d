package io.github.sparkmixpanel.spark.events;

import io.github.sparkmixpanel.api.Caller;
import io.github.sparkmixpanel.export.EventStream;
import io.github.sparkmixpanel.spark.scan.RowPartition;
import io.github.sparkmixpanel.spark.scan.RowSource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The pieces that one task reads in turn, until it has {@code limit} rows. */
record EventPartition(
    String originName, List<EventPiece> pieces, @Nullable Integer limit, EventRowFormat format)
    implements RowPartition {

  @Override
  public RowSource open(Caller caller) {
    EventStream events = new PieceByPiece(pieces, limit, format.decoding(), caller);
    return new EventRows(events, format, originName, caller);
  }
}
