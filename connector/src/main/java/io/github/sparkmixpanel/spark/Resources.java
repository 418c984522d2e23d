package io.github.sparkmixpanel.spark;

import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.report.OlderReports;
import io.github.sparkmixpanel.report.SavedReports;
import io.github.sparkmixpanel.report.TableQuery;
import io.github.sparkmixpanel.resource.RawOptions;
import io.github.sparkmixpanel.resource.Resource;
import io.github.sparkmixpanel.spark.events.EventTables;
import io.github.sparkmixpanel.spark.profiles.ProfileTables;
import io.github.sparkmixpanel.spark.report.ReportTables;
import io.github.sparkmixpanel.spark.scan.ReadableTable;
import java.time.Clock;
import java.util.function.Function;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Loads whichever resource is named. */
public final class Resources {
  private Resources() {}

  public static ReadableTable load(
      Resource resource, RawOptions raw, @Nullable StructType userSchema) {
    Options options = raw.check(resource);
    Environment environment = Environment.system();
    Clock clock = Clock.systemUTC();
    Function<TableQuery, ReadableTable> onDriver =
        query -> ReportTables.load(resource, query, options, userSchema, environment, clock);
    return switch (resource) {
      case EVENTS -> EventTables.load(options, userSchema, environment, clock);
      case PROFILES -> ProfileTables.load(options, userSchema, environment, clock);
      case SAVED_REPORT -> onDriver.apply(SavedReports.report(options));
      case SAVED_FUNNEL -> onDriver.apply(SavedReports.funnel(options, clock));
      case SAVED_FLOW -> onDriver.apply(SavedReports.flow(options));
      case SEGMENTATION -> onDriver.apply(OlderReports.segmentation(options, clock));
      case LEGACY_RETENTION -> onDriver.apply(OlderReports.retention(options, clock));
      case JQL -> onDriver.apply(OlderReports.jql(options));
    };
  }
}
