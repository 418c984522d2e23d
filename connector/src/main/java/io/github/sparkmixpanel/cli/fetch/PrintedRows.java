package io.github.sparkmixpanel.cli.fetch;

import io.github.sparkmixpanel.Fetch;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.cli.output.JsonText;
import io.github.sparkmixpanel.cli.output.OutputChoice;
import io.github.sparkmixpanel.cli.output.OutputFields;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.compat.ScalaCollections;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Prints the rows of a fetch to stdout as they come. */
record PrintedRows(Resource resource, OutputChoice choice) {
  /** Returns how many rows there were. */
  long print(Workspace workspace, Fetch fetch, Invocation invocation) {
    // CSV has no Mixpanel shape, so there --raw means what it does in other commands.
    boolean asReceived = choice.isRaw() && !choice.given().equals(Optional.of(OutputFormat.CSV));
    AtomicLong count = new AtomicLong();
    try (Stream<Row> rows =
        resource == Resource.EVENTS
            ? workspace.streamEvents(fetch)
            : workspace.streamProfiles(fetch)) {
      invocation
          .output(choice)
          .objects(
              rows.peek(row -> count.incrementAndGet())
                  .map(row -> asReceived ? asReceived(row) : mapped(row)));
    }
    return count.get();
  }

  private OutputFields asReceived(Row row) {
    return resource == Resource.EVENTS
        ? new OutputFields()
            .add("event", valueOf(row, "event_name"))
            .add("properties", valueOf(row, "properties"))
        : new OutputFields()
            .add("$distinct_id", valueOf(row, "distinct_id"))
            .add("$properties", valueOf(row, "properties"));
  }

  private static OutputFields mapped(Row row) {
    OutputFields fields = new OutputFields();
    for (String column : row.schema().fieldNames()) {
      fields.add(column, valueOf(row, column));
    }
    return fields;
  }

  private static @Nullable Object valueOf(Row row, String column) {
    Object value = row.getAs(column);
    return value instanceof String json && column.equals("properties")
        ? new JsonText(json)
        : ScalaCollections.toPlainJava(value);
  }
}
