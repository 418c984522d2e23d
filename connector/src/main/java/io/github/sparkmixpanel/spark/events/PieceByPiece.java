package io.github.sparkmixpanel.spark.events;

import io.github.sparkmixpanel.api.Caller;
import io.github.sparkmixpanel.export.ChainedEvents;
import io.github.sparkmixpanel.export.Decoding;
import io.github.sparkmixpanel.export.EventStream;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The events of several pieces. Each is opened only if the earlier ones left room in the limit. */
final class PieceByPiece extends ChainedEvents {
  private final Iterator<EventPiece> pieces;
  private final @Nullable Integer limit;
  private final Decoding decoding;
  private final Caller caller;

  PieceByPiece(List<EventPiece> pieces, @Nullable Integer limit, Decoding decoding, Caller caller) {
    this.pieces = pieces.iterator();
    this.limit = limit;
    this.decoding = decoding;
    this.caller = caller;
  }

  @Override
  protected @Nullable EventStream openNext(long eventsSoFar) {
    Integer wanted = limit == null ? null : (int) (limit - eventsSoFar);
    return pieces.hasNext() && !Objects.equals(wanted, 0)
        ? pieces.next().open(caller, decoding, wanted)
        : null;
  }
}
