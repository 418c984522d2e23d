package io.github.sparkmixpanel.spark;

import io.github.sparkmixpanel.account.SessionResolver;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.resource.RawOptions;
import io.github.sparkmixpanel.resource.Resource;
import io.github.sparkmixpanel.resource.TableQueries;
import io.github.sparkmixpanel.spark.events.EventTables;
import io.github.sparkmixpanel.spark.profiles.ProfileTables;
import io.github.sparkmixpanel.spark.report.ReportTables;
import io.github.sparkmixpanel.spark.scan.ReadableTable;
import java.time.Clock;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Loads whichever resource is named. */
public final class Resources {
  private Resources() {}

  public static ReadableTable load(
      Resource resource,
      RawOptions raw,
      @Nullable StructType userSchema,
      SessionResolver sessions) {
    Options options = raw.check(resource);

    Clock clock = Clock.systemUTC();
    return switch (resource) {
      case EVENTS -> EventTables.load(options, userSchema, sessions, clock);
      case PROFILES -> ProfileTables.load(options, userSchema, sessions, clock);
      default ->
          ReportTables.load(
              resource,
              TableQueries.plan(resource, options, clock).bind(sessions),
              userSchema,
              clock);
    };
  }
}
