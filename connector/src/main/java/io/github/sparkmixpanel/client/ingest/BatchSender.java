package io.github.sparkmixpanel.client.ingest;

import io.github.sparkmixpanel.client.context.UsageCounters.Counter;
import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.http.UploadReply;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.error.RateLimitException;
import io.github.sparkmixpanel.error.RequestException;
import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.support.Lists;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** Sends batches, and accounts for every record of each. Several threads may use it at once. */
public final class BatchSender {
  /** Mixpanel documents 10 MB, but its own example of a 413 says 2 MiB. */
  static final int MAX_BYTES = 2_000_000;

  /** A record, and the JSON of the row to report if it is refused. */
  record Pending(String row, ByteBuffer record) {}

  private final MixpanelClient client;
  private final RecordFormat format;
  private final ByteQuota quota;
  private final AtomicInteger maxBytes = new AtomicInteger(MAX_BYTES);

  public BatchSender(MixpanelClient client, RecordFormat format, ByteQuota quota) {
    this.client = client;
    this.format = format;
    this.quota = quota;
  }

  /** Returns the size of a batch, which each 413 lowers. */
  int maxBytes() {
    return maxBytes.get();
  }

  /** Hands over the rows that were refused, also if it then fails. All others are stored. */
  void send(List<Pending> batch, Consumer<Rejection> refusals) {
    List<byte[]> records = Lists.map(batch, pending -> pending.record().array());
    int bytes = Bodies.sizeOf(records);
    ApiRequest request = format.request(records);
    UploadReply reply = upload(request, bytes);
    if (!reply.isTooLarge()) {
      accountFor(batch, request, reply, refusals);
    } else if (batch.size() == 1) {
      refusals.accept(
          new Rejection(
              batch.get(0).row(),
              "it is too large (" + reply.describe() + ")",
              /* isMixpanels= */ true));
    } else {
      maxBytes.accumulateAndGet(bytes / 2, Math::min);
      int half = batch.size() / 2;
      send(batch.subList(0, half), refusals);
      send(batch.subList(half, batch.size()), refusals);
    }
  }

  /** These failures advise another run, so they must say what that would do to the stored rows. */
  private UploadReply upload(ApiRequest request, int bytes) {
    try {
      return client.upload(
          request,
          () -> {
            client.context().sleep(quota.reserve(bytes));
            client.context().usage().add(Counter.BYTES_SENT, bytes);
          });
    } catch (TransferException failure) {
      throw new TransferException(failure.getMessage() + " " + format.aftermath(), failure);
    } catch (RateLimitException failure) {
      throw new RateLimitException(failure.getMessage() + " " + format.aftermath());
    }
  }

  /** A 400 has stored the records that it does not list, so none is sent again. */
  private void accountFor(
      List<Pending> batch, ApiRequest request, UploadReply reply, Consumer<Rejection> refusals) {
    FailedRecords failed = FailedRecords.in(reply.json(), batch.size());
    failed
        .reasons()
        .forEach(
            (index, reason) ->
                refusals.accept(
                    new Rejection(batch.get(index).row(), reason, /* isMixpanels= */ true)));
    int refused = failed.reasons().size();
    OptionalInt stored = format.stored(reply, batch.size(), refused);
    if (!failed.unplaced().isEmpty()) {
      throw new DataException(
          "%s was refused in part (HTTP %s), and the reply does not say for which rows. Its failed_records begin with %s. %s"
              .formatted(
                  request.purpose(),
                  reply.status(),
                  Option.quote(failed.unplaced().get(0).toString()),
                  format.aftermath()));
    }
    if (reply.hasError() && refused == 0) {
      // A credential that has stored some records is not to blame.
      String advice =
          reply.status() == 200 && stored.orElse(0) > 0
              ? "Mixpanel stored %s of them, and does not say which.".formatted(stored.getAsInt())
              : "Check %s and region.".formatted(client.access().credential().whatToCheck());
      throw new RequestException(
          reply.status(),
          reply.describe(),
          "%s was refused (%s). %s %s"
              .formatted(request.purpose(), reply.describe(), advice, format.aftermath()));
    }
    if (stored.isEmpty() || stored.getAsInt() + refused != batch.size()) {
      throw new DataException(
          "%s does not add up: Mixpanel stored %s and refused %s (%s%s). Check base_url and region, and look in Mixpanel for what arrived. %s"
              .formatted(
                  request.purpose(),
                  stored.isPresent() ? stored.getAsInt() : "an unknown number",
                  refused,
                  reply.describe(),
                  failed.reasons().values().stream().findFirst().map("; "::concat).orElse(""),
                  format.aftermath()));
    }

    client.context().usage().add(Counter.ROWS_SENT, stored.getAsInt());
  }
}
