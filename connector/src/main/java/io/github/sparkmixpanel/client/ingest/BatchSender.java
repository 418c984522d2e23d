package io.github.sparkmixpanel.client.ingest;

import io.github.sparkmixpanel.client.caller.UsageCounters.Counter;
import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.http.UploadReply;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.error.RequestException;
import io.github.sparkmixpanel.support.Lists;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Sends batches, and accounts for every record of each. Several threads may use it at once. */
public final class BatchSender {
  /** Mixpanel documents 10 MB, but its own example of a 413 says 2 MiB. */
  static final int MAX_BYTES = 2_000_000;

  /** A record, and the row to report if it is refused. */
  record Pending(ObjectNode row, ByteBuffer record) {}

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

  /** Returns the rows that were refused. All others are stored. */
  List<Rejection> send(List<Pending> batch) {
    List<byte[]> records = Lists.map(batch, pending -> pending.record().array());
    int bytes = Bodies.sizeOf(records);
    ApiRequest request = format.request(records);
    UploadReply reply =
        client.upload(
            request,
            () -> {
              client.caller().sleep(quota.reserve(bytes));
              client.caller().usage().add(Counter.BYTES_SENT, bytes);
            });
    if (!reply.isTooLarge()) {
      return accountFor(batch, request, reply);
    }
    if (batch.size() == 1) {
      return List.of(
          new Rejection(
              batch.get(0).row(),
              "it is too large (" + reply.describe() + ")",
              /* isMixpanels= */ true));
    }
    maxBytes.accumulateAndGet(bytes / 2, Math::min);
    int half = batch.size() / 2;
    return Lists.plus(send(batch.subList(0, half)), send(batch.subList(half, batch.size())));
  }

  /** A 400 has stored the records that it does not list, so none is sent again. */
  private List<Rejection> accountFor(List<Pending> batch, ApiRequest request, UploadReply reply) {
    Map<Integer, String> reasons = reasonsIn(reply.json(), batch.size());
    if (reply.hasError() && (reasons.isEmpty() || reply.status() != 400)) {
      throw new RequestException(
          reply.status(),
          reply.describe(),
          "%s was refused (%s). Check %s and region."
              .formatted(
                  request.purpose(), reply.describe(), client.access().credential().whatToCheck()));
    }
    OptionalInt stored = format.stored(reply, batch.size());
    if (stored.isEmpty() || stored.getAsInt() + reasons.size() != batch.size()) {
      throw new DataException(
          "%s does not add up: Mixpanel stored %s and refused %s (%s). Check base_url and region, and look in Mixpanel for what arrived."
              .formatted(
                  request.purpose(),
                  stored.isPresent() ? stored.getAsInt() : "an unknown number",
                  reasons.size(),
                  reply.describe()));
    }
    client.caller().usage().add(Counter.ROWS_SENT, stored.getAsInt());
    return reasons.entrySet().stream()
        .map(
            reason ->
                new Rejection(
                    batch.get(reason.getKey()).row(), reason.getValue(), /* isMixpanels= */ true))
        .toList();
  }

  /** Goes by the index, since sources disagree on the name of the insert id's field. */
  private static Map<Integer, String> reasonsIn(JsonNode reply, int sent) {
    Map<Integer, String> reasons = new TreeMap<>();
    for (JsonNode failed : reply.path("failed_records")) {
      int index = failed.path("index").asInt(-1);
      String field = failed.path("field").asString("");
      if (index >= 0 && index < sent) {
        reasons.merge(
            index,
            (field.isEmpty() ? "" : field + ": ")
                + failed.path("message").asString("no reason was given"),
            (one, other) -> one + "; " + other);
      }
    }
    return reasons;
  }
}
