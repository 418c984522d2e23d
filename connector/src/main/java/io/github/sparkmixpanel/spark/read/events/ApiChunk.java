package io.github.sparkmixpanel.spark.read.events;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.client.export.DownloadListener;
import io.github.sparkmixpanel.client.export.EventStream;
import io.github.sparkmixpanel.client.export.ExportDecoding;
import io.github.sparkmixpanel.client.export.ExportDownload;
import io.github.sparkmixpanel.client.export.ExportRequest;
import io.github.sparkmixpanel.client.http.Connection;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One request for some days. */
record ApiChunk(Connection connection, DateRange dates, EventSelection selection) implements Chunk {
  @Override
  public String label() {
    return dates.toString();
  }

  @Override
  public Optional<DateRange> days() {
    return Optional.of(dates);
  }

  @Override
  public EventStream open(
      RequestContext context, ExportDecoding decoding, @Nullable Integer limit) {
    return download(dates, context, decoding, limit, DownloadListener.NONE);
  }

  EventStream download(
      DateRange days,
      RequestContext context,
      ExportDecoding decoding,
      @Nullable Integer limit,
      DownloadListener listener) {
    ExportRequest request = new ExportRequest(days, selection.names(), selection.where(), limit);
    return new ExportDownload(
        connection, context, request, decoding, selection.afterMixpanel(), listener);
  }
}
