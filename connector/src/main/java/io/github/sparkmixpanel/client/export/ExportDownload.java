package io.github.sparkmixpanel.client.export;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.http.Retries;
import io.github.sparkmixpanel.error.TransferException;
import java.io.IOException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The events of one export request, each exactly once, however often the transfer breaks.
 *
 * <p>Spark does not retry a task in local mode, and an export has no row order to resume from. So
 * after a break the request is sent again, and {@link DeliveredRows} passes over what Spark has.
 */
public final class ExportDownload implements EventStream {
  private final MixpanelClient client;

  private final Predicate<ExportedEvent> wanted;
  private final DownloadListener listener;
  private final ExportDecoding decoding;
  private final Retries retries;
  private final DeliveredRows delivered;
  private ExportRequest request;
  private @Nullable ExportAttempt attempt;
  private long rowsToGo;

  /** Only wanted events are returned, and only they count towards the request's limit. */
  public ExportDownload(
      Connection connection,
      RequestContext context,
      ExportRequest request,
      ExportDecoding decoding,
      Predicate<ExportedEvent> wanted,
      DownloadListener listener) {
    this.listener = listener;
    this.client = new MixpanelClient(connection, context);

    this.delivered = new DeliveredRows(context.scratchFolder());
    this.request = request;
    this.wanted = wanted;
    this.decoding = decoding;
    this.retries = client.retriesFor(request.toApiRequest());
    // Counted here too: under a limit, a retry may bring other rows than the first attempt did.
    this.rowsToGo = request.limit() == null ? Long.MAX_VALUE : request.limit();
  }

  @Override
  public @Nullable ExportedEvent next() {
    while (rowsToGo > 0) {
      try {
        ExportAttempt current = currentAttempt();
        ExportedEvent event = current.next();
        if (event == null) {
          finish(current);
          continue;
        }
        listener.onEvent(event);
        if (delivered.admit(event) && wanted.test(event)) {
          rowsToGo--;
          return event;
        }
      } catch (IOException failure) {
        startOver(() -> retries.awaitRetry(failure));
      }
    }
    return null;
  }

  @Override
  public void close() {
    try (delivered;
        ExportAttempt last = attempt) {
      if (last != null) {
        last.reportSkipped(client.context());
      }
      attempt = null;
    }
  }

  private ExportAttempt currentAttempt() throws IOException {
    if (attempt == null) {
      ApiRequest http = request.toApiRequest();
      attempt = new ExportAttempt(decoding, http.purpose(), client.context().scratchFolder());
      attempt.start(client.open(http));
    }
    return attempt;
  }

  private void finish(ExportAttempt whole) {
    Integer limit = request.limit();
    if (limit != null && whole.linesRead() >= limit) {
      // Unwanted or skipped lines used up the limit, so more wanted ones may lie beyond it.
      request = request.withLimit(null);
      startOver(() -> {});
      return;
    }
    whole.offerTo(listener);
    // A row that did not come again may have come altered, and then Spark now has it twice.
    if (delivered.unmet() > 0) {
      throw new TransferException(
          ("The export of %s changed while it was retried: %s of the rows already read did not come"
                  + " again, as happens when Mixpanel deletes events or compacts duplicates."
                  + " Run it again.")
              .formatted(request.dates(), delivered.unmet()));
    }
    rowsToGo = 0;
  }

  private void startOver(Runnable pause) {
    try (ExportAttempt previous = requireNonNull(attempt)) {
      attempt = null;
      previous.hangUp();
      pause.run();
      try (EventStream seen = previous.replay()) {
        delivered.recall(seen);
      }
    }
  }
}
