package io.github.sparkmixpanel.cli.spark;

import io.github.sparkmixpanel.SqlResult;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.DuckDbProvider;
import io.github.sparkmixpanel.spark.Resources;
import io.github.sparkmixpanel.spark.scan.MixpanelTable;
import io.github.sparkmixpanel.spark.scan.PlannedBatchProvider;
import io.github.sparkmixpanel.spark.session.SessionOptions;
import io.github.sparkmixpanel.spark.write.mixpanel.MixpanelSink;
import io.github.sparkmixpanel.spark.write.mixpanel.WriteResult;
import io.github.sparkmixpanel.support.JobFailures;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/** Runs a command's reports and pushes, in a Spark session whose views and settings are its own. */
public final class SparkEngine implements AutoCloseable {
  private final Invocation invocation;
  private final SparkHost host;
  private final SparkSession spark;

  private SparkEngine(Invocation invocation, SparkHost host) {
    this.invocation = invocation;
    this.host = host;
    this.spark = host.session().newSession();
  }

  /** The options hold for every read of the export. */
  public static SparkEngine start(Invocation invocation, int slots, Map<String, String> ofExport) {
    SparkEngine engine =
        new SparkEngine(invocation, SparkHost.start(slots, invocation.isVerbose()));
    ofExport.forEach(
        (name, value) -> engine.spark.conf().set(Options.SESSION_PREFIX + name, value));
    return engine;
  }

  /** Makes a view of a DuckDB table. */
  public void attach(String view, Path database, String table) {
    read(database, DuckDbOptions.TABLE, table).createOrReplaceTempView(view);
  }

  /** Writes a DuckDB table or query to Mixpanel. The option says which of the two the text is. */
  public WriteResult push(
      Path database, Option<String> kind, String text, Map<String, String> options) {
    return MixpanelSink.save(
        read(database, kind, text),
        SessionOptions.of(spark, options),
        SaveMode.Append,
        invocation.sessions());
  }

  /** Makes a view of the events from the start up to the end, which are downloaded once, now. */
  public void download(String view, Map<String, String> options, Instant start, Instant end) {
    MixpanelTable events =
        Resources.load(
            Resource.EVENTS, SessionOptions.of(spark, options), null, invocation.sessions(), spark);
    Column time = functions.col("event_time");
    Dataset<Row> wanted =
        PlannedBatchProvider.frameOf(spark, events).where(time.geq(start).and(time.lt(end)));
    JobFailures.unwrapping(wanted::localCheckpoint).createOrReplaceTempView(view);
  }

  public SqlResult compute(Query<?> query) {
    try (Workspace workspace = invocation.workspace().spark(spark).open()) {
      return workspace.query(query).table();
    }
  }

  @Override
  public void close() {
    host.close();
  }

  private Dataset<Row> read(Path database, Option<String> kind, String text) {
    return spark
        .read()
        .format(DuckDbProvider.class.getName())
        .option(kind.name(), text)
        .load(database.toString());
  }
}
