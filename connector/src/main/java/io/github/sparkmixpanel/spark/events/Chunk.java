package io.github.sparkmixpanel.spark.events;

import io.github.sparkmixpanel.api.Caller;
import io.github.sparkmixpanel.api.Connection;
import io.github.sparkmixpanel.export.DateRange;
import io.github.sparkmixpanel.export.Decoding;
import io.github.sparkmixpanel.export.EventStream;
import io.github.sparkmixpanel.export.ExportDownload;
import io.github.sparkmixpanel.export.ExportRequest;
import io.github.sparkmixpanel.export.Keeper;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One request for some days. */
record Chunk(Connection connection, DateRange dates, EventSelection selection)
    implements EventPiece {
  @Override
  public String label() {
    return dates.toString();
  }

  @Override
  public Optional<DateRange> days() {
    return Optional.of(dates);
  }

  @Override
  public EventStream open(Caller caller, Decoding decoding, @Nullable Integer limit) {
    return download(dates, caller, decoding, limit, Keeper.NONE);
  }

  EventStream download(
      DateRange days, Caller caller, Decoding decoding, @Nullable Integer limit, Keeper keeper) {
    ExportRequest request = new ExportRequest(days, selection.names(), selection.where(), limit);
    return new ExportDownload(
        connection, caller, request, decoding, selection.afterMixpanel(), keeper);
  }
}
