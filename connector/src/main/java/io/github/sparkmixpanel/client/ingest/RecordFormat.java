package io.github.sparkmixpanel.client.ingest;

import io.github.sparkmixpanel.client.context.UsageCounters;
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
  List<String> keyColumns(ObjectNode row);

  /**
   * Returns a row's record, or null if it has nothing to send. The row is left as it is.
   *
   * @throws RowFault if it must not be sent
   */
  @Nullable EncodedRow encode(SourceRow row, UsageCounters usage);

  /** Adds the credential, which must not be stored with a record that waits. */
  default byte[] signed(byte[] record) {
    return record;
  }

  ApiRequest request(List<byte[]> records);

  /** Returns how many records Mixpanel says that it stored, if it does. */
  OptionalInt stored(UploadReply reply, int sent, int refused);

  /** Says what it would do to write again, after a write that stored some of its rows. */
  String ofRerun();

  /** Says what a write that failed on its way has left behind. */
  default String aftermath() {
    return "Other rows may be stored already, and cannot be taken back. " + ofRerun();
  }
}
