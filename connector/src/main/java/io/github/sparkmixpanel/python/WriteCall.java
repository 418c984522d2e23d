package io.github.sparkmixpanel.python;

import io.github.sparkmixpanel.account.resolve.Destination;
import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.client.context.UsageCounters.Counter;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.WriteOptions;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.spark.session.SessionOptions;
import io.github.sparkmixpanel.spark.write.mixpanel.MixpanelSink;
import io.github.sparkmixpanel.spark.write.mixpanel.WriteResult;
import io.github.sparkmixpanel.support.json.Json;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import tools.jackson.databind.node.ObjectNode;

/** {@code spark_mixpanel.write}. */
final class WriteCall {
  private WriteCall() {}

  static ObjectNode run(Dataset<Row> frame, SaveMode mode, Map<String, String> options) {
    RawOptions raw = SessionOptions.of(frame.sparkSession(), options);
    SessionResolver sessions = SessionResolver.system();
    Options checked = raw.checkWrite();
    Destination destination = Destination.of(sessions, checked);
    WriteResult result = MixpanelSink.save(frame, raw, mode, sessions);
    UsageCounters total = result.total();
    return Json.object()
        .put("dry_run", checked.get(WriteOptions.DRY_RUN))
        .put("project_id", destination.project())
        .put("region", Spelling.of(destination.region()))
        .put("account", destination.account().orElse(null))
        .put("sent", total.get(Counter.ROWS_SENT))
        .put("refused", total.get(Counter.ROWS_REFUSED))
        .put("empty", total.get(Counter.EMPTY_ROWS))
        .put("cut_strings", total.get(Counter.CUT_STRINGS))
        .put("requests", total.get(Counter.REQUESTS))
        .put("first_record", result.firstRecord().orElse(null));
  }
}
