package io.github.sparkmixpanel.spark;

import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.query.resource.TableQueries;
import io.github.sparkmixpanel.spark.compute.ComputedTable;
import io.github.sparkmixpanel.spark.read.cohorts.CohortMembersTable;
import io.github.sparkmixpanel.spark.read.events.EventTable;
import io.github.sparkmixpanel.spark.read.profiles.IdentityFiles;
import io.github.sparkmixpanel.spark.read.profiles.ProfileTable;
import io.github.sparkmixpanel.spark.read.report.ReportTable;
import io.github.sparkmixpanel.spark.scan.MixpanelTable;
import io.github.sparkmixpanel.spark.scan.PlannedBatchProvider;
import io.github.sparkmixpanel.spark.session.LoggedSecrets;
import io.github.sparkmixpanel.spark.session.QueryContext;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Loads whichever resource is named. */
public final class Resources {
  private Resources() {}

  public static MixpanelTable load(
      Resource resource,
      RawOptions raw,
      @Nullable StructType userSchema,
      SessionResolver sessions,
      SparkSession spark) {
    Options options = raw.check(resource);
    LoggedSecrets.hideFromPlans(spark, options);
    QueryContext load = QueryContext.startingNow(spark);
    if (TableQueries.isComputed(resource, options, load.now())) {
      Supplier<Dataset<Row>> export =
          () -> {
            requireHistory(resource, options, load);
            return PlannedBatchProvider.frameOf(
                spark, load(Resource.EVENTS, raw.ofExport(), null, sessions, spark));
          };
      return ComputedTable.load(resource, options, userSchema, export, load);
    }
    return switch (resource) {
      case EVENTS -> EventTable.load(options, userSchema, sessions, load);
      case PROFILES -> ProfileTable.load(options, userSchema, sessions, load);
      case COHORT_MEMBERS -> CohortMembersTable.load(options, userSchema, sessions);
      case IDENTITIES -> IdentityFiles.load(options, userSchema, spark);
      default -> ReportTable.load(resource, options, userSchema, sessions, load.clock());
    };
  }

  /** Downloading all history for each report would spend the project's requests. */
  private static void requireHistory(Resource resource, Options options, QueryContext load) {
    EngineGrammar.firstTimeIn(
            CompiledReport.Definition.of(resource.queryKind().orElseThrow(), options, load.now())
                .compile()
                .settings())
        .filter(any -> !options.has(EventOptions.FILES))
        .ifPresent(
            setting -> {
              throw options.invalid(
                  setting.option(), "first_time reads the whole history, so set source or files");
            });
  }
}
