package io.github.sparkmixpanel.spark.events;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.api.Caller;
import io.github.sparkmixpanel.export.Decoding;
import io.github.sparkmixpanel.export.Event;
import io.github.sparkmixpanel.export.EventStream;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The events of several pieces. Each is opened only if the earlier ones left room in the limit. */
final class PieceByPiece implements EventStream {
  private final Iterator<EventPiece> pieces;
  private final @Nullable Integer limit;
  private final Decoding decoding;
  private final Caller caller;
  private @Nullable EventStream current;
  private long count;

  PieceByPiece(List<EventPiece> pieces, @Nullable Integer limit, Decoding decoding, Caller caller) {
    this.pieces = pieces.iterator();
    this.limit = limit;
    this.decoding = decoding;
    this.caller = caller;
  }

  @Override
  public @Nullable Event next() {
    while (current != null || openNext()) {
      Event event = requireNonNull(current).next();
      if (event != null) {
        count++;
        return event;
      }
      close();
    }
    return null;
  }

  @Override
  public void close() {
    if (current != null) {
      current.close();
      current = null;
    }
  }

  private boolean openNext() {
    Integer wanted = limit == null ? null : (int) (limit - count);
    if (!pieces.hasNext() || Objects.equals(wanted, 0)) {
      return false;
    }
    current = pieces.next().open(caller, decoding, wanted);
    return true;
  }
}
