package io.github.sparkmixpanel.cli.fetch;

import io.github.sparkmixpanel.Fetch;
import io.github.sparkmixpanel.FetchResult;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.cli.output.JsonText;
import io.github.sparkmixpanel.cli.output.OutputChoice;
import io.github.sparkmixpanel.cli.output.OutputFields;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.runtime.InterruptOnExit;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.query.resource.Resource;
import java.sql.Timestamp;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Runs a fetch whose flags have been checked, with Spark up for just that long. */
record SparkFetch(Invocation invocation, Workspace.Builder builder, Resource resource) {

  FetchResult store(Fetch fetch, int taskSlots, InterruptOnExit interrupt) {
    try (SparkHost host = SparkHost.start(taskSlots, invocation.isVerbose());
        Workspace workspace = builder.spark(host.session()).open()) {
      return interrupt.during(
          () ->
              resource == Resource.EVENTS
                  ? workspace.fetchEvents(fetch)
                  : workspace.fetchProfiles(fetch));
    }
  }

  void print(Fetch fetch, OutputChoice output) {
    boolean raw = output.isRaw() && !output.given().equals(Optional.of(OutputFormat.CSV));
    try (SparkHost host = SparkHost.start(1, invocation.isVerbose());
        Workspace workspace = builder.spark(host.session()).open();
        Stream<Row> rows =
            resource == Resource.EVENTS
                ? workspace.streamEvents(fetch)
                : workspace.streamProfiles(fetch)) {
      invocation.output(output).objects(rows.map(row -> raw ? asReceived(row) : mapped(row)));
    }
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
    if (value instanceof Timestamp time) {
      return time.toInstant();
    }
    return value instanceof String json && column.equals("properties") ? new JsonText(json) : value;
  }
}
