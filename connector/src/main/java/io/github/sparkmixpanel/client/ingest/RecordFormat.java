package io.github.sparkmixpanel.client.ingest;

import io.github.sparkmixpanel.client.caller.UsageCounters;
import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.http.UploadReply;
import java.io.Serializable;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** How rows go to one of Mixpanel's endpoints. A row is an object of its columns. */
public sealed interface RecordFormat extends Serializable permits EventRecords, ProfileRecords {
  String DISTINCT_ID = "distinct_id";
  String PROPERTIES = "properties";

  /** Returns what the records are, in the plural. */
  String noun();

  /** Returns the columns that tell a person which row this is. */
  List<String> keyColumns();

  /**
   * Returns a row's record, or null if it has nothing to send. The row is left as it is.
   *
   * @throws RowFault if it must not be sent
   */
  byte @Nullable [] encode(ObjectNode row, UsageCounters usage);

  ApiRequest request(List<byte[]> records);

  /** Returns how many records Mixpanel says that it stored, if it does. */
  OptionalInt stored(UploadReply reply, int sent);
}
