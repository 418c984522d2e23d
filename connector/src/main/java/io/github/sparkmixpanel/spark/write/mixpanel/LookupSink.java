package io.github.sparkmixpanel.spark.write.mixpanel;

import io.github.sparkmixpanel.account.resolve.Destination;
import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.context.UsageCounters.Counter;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.ingest.LookupCsv;
import io.github.sparkmixpanel.client.ingest.LookupUpload;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.WriteOptions;
import io.github.sparkmixpanel.spark.compat.FrameRows;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.spark.session.SparkSettings;
import io.github.sparkmixpanel.support.JobFailures;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import scala.Tuple2;
import tools.jackson.databind.node.ObjectNode;

/** Replaces a lookup table. That takes one request, so the driver gathers the rows. */
final class LookupSink {
  private LookupSink() {}

  static WriteResult save(Dataset<Row> frame, Options options, SessionResolver sessions) {
    String table = options.get(WriteOptions.LOOKUP_TABLE);
    WrittenColumns columns = WrittenColumns.ofLookupTable(frame.schema());
    Destination destination = Destination.of(sessions, options);
    Connection connection =
        options.get(WriteOptions.DRY_RUN) ? null : WritePlan.connect(options, sessions);
    LookupCsv csv = JobFailures.unwrapping(() -> csvOf(frame, columns));
    if (csv.rows() == 0) {
      throw new DataException(
          "The frame has no rows, and would empty the lookup table %s, so nothing was sent."
              .formatted(Option.quote(table)));
    }
    RequestContext context = RequestContexts.onDriver();
    if (connection == null) {
      RequestContexts.log(
          "Dry run: %s rows of %s, in %s bytes, would replace the lookup table %s of %s, if it exists."
              .formatted(
                  csv.rows(), columns.names(), csv.bytes(), Option.quote(table), destination));
    } else {
      new LookupUpload(new MixpanelClient(connection, context), table).send(csv);
    }
    context.usage().add(Counter.ROWS_SENT, csv.rows());
    return new WriteResult(context.usage(), Optional.empty());
  }

  /** Each task checks its own size too, so that no frame can flood the driver. */
  private static LookupCsv csvOf(Dataset<Row> frame, WrittenColumns columns) {
    LookupCsv csv = new LookupCsv(columns.names());
    FrameRows.of(frame.coalesce(SparkSettings.taskSlots(frame.sparkSession())))
        .mapPartitions(rows -> linesOf(rows, columns).iterator())
        .toLocalIterator()
        .forEachRemaining(line -> csv.add(new LookupCsv.Line(line._1(), line._2())));
    return csv;
  }

  private static List<Tuple2<String, String>> linesOf(
      Iterator<InternalRow> rows, WrittenColumns columns) {
    Function<InternalRow, ObjectNode> converter = columns.newConverter();
    List<Tuple2<String, String>> lines = new ArrayList<>();
    long chars = 0;
    while (rows.hasNext()) {
      LookupCsv.Line line = LookupCsv.Line.of(converter.apply(rows.next()));
      lines.add(new Tuple2<>(line.key(), line.text()));
      chars += line.text().length();
      LookupCsv.requireRoomFor(chars, lines.size());
    }
    return lines;
  }
}
