package io.github.sparkmixpanel.export;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.api.ApiRequest;
import io.github.sparkmixpanel.api.Caller;
import io.github.sparkmixpanel.api.Connection;
import io.github.sparkmixpanel.api.MixpanelClient;
import io.github.sparkmixpanel.api.Retries;
import io.github.sparkmixpanel.api.Usage;
import io.github.sparkmixpanel.error.TransferException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The events of one export request, each exactly once, however often the transfer breaks.
 *
 * <p>Spark does not retry a task in local mode, and an export has no row order to resume from. So
 * after a break the request is sent again, and {@link Deliveries} passes over what Spark has.
 */
public final class ExportDownload implements EventStream {
  private final MixpanelClient client;
  private final Usage usage;
  private final ApiRequest request;
  private final @Nullable Integer limit;
  private final Decoding decoding;
  private final Retries retries;
  private final Deliveries deliveries = new Deliveries();
  private @Nullable Attempt attempt;

  public ExportDownload(
      Connection connection, Caller caller, ExportRequest export, Decoding decoding) {
    this.client = new MixpanelClient(connection, caller);
    this.usage = caller.usage();
    this.request = export.toApiRequest();
    this.limit = export.limit();
    this.decoding = decoding;
    this.retries = client.retriesFor(request);
  }

  @Override
  public @Nullable Event next() {
    // Under a limit, a retry may bring other rows than the first attempt did.
    while (limit == null || deliveries.count() < limit) {
      try {
        Event event = currentAttempt().next();
        if (event == null) {
          requireSameRowsAsBefore();
          return null;
        }
        if (deliveries.admit(event)) {
          return event;
        }
      } catch (IOException failure) {
        recoverFrom(failure);
      }
    }
    return null;
  }

  @Override
  public void close() {
    try (deliveries;
        Attempt last = attempt) {
      usage.add(Usage.Counter.SKIPPED_LINES, last == null ? 0 : last.skippedLines());
      attempt = null;
    }
  }

  private Attempt currentAttempt() throws IOException {
    if (attempt == null) {
      attempt = new Attempt(decoding, request.purpose());
      attempt.start(client.open(request));
    }
    return attempt;
  }

  private void recoverFrom(IOException failure) {
    try (Attempt broken = requireNonNull(attempt)) {
      attempt = null;
      broken.hangUp();
      retries.awaitRetry(failure);
      try (EventStream seen = broken.replay()) {
        deliveries.recall(seen);
      }
    }
  }

  /** A row that did not come again may have come altered, and then Spark now has it twice. */
  private void requireSameRowsAsBefore() {
    if (deliveries.unmet() > 0) {
      throw new TransferException(
          ("%s changed while it was retried: %s of the rows already read did not come again, as"
                  + " happens when Mixpanel merges identities or compacts duplicates. Run it again.")
              .formatted(request.purpose(), deliveries.unmet()));
    }
  }
}
