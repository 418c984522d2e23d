package io.github.sparkmixpanel.query.resource;

import io.github.sparkmixpanel.account.resolve.AccountListings;
import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.client.listing.EventNames;
import io.github.sparkmixpanel.client.listing.LookupListing;
import io.github.sparkmixpanel.client.listing.PropertyListings;
import io.github.sparkmixpanel.client.listing.SavedListings;
import io.github.sparkmixpanel.client.report.InlineReport;
import io.github.sparkmixpanel.client.report.OlderReports;
import io.github.sparkmixpanel.client.report.Report;
import io.github.sparkmixpanel.client.report.SavedReports;
import io.github.sparkmixpanel.client.table.TableQuery;
import io.github.sparkmixpanel.client.table.TableRequest;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.ExportOptions;
import io.github.sparkmixpanel.query.QueryKind;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** Plans the resources that the driver fetches whole: reports and listings. */
public final class TableQueries {
  /** A table whose own options are checked, and which lacks only a session. */
  @FunctionalInterface
  public interface Plan {
    TableRequest bind(SessionResolver sessions);
  }

  private TableQueries() {}

  public static Plan plan(Resource resource, Options options, Clock clock) {
    return switch (resource) {
      case PROJECTS -> sessions -> AccountListings.projects(options, sessions);
      case WORKSPACES -> sessions -> AccountListings.workspaces(options, sessions);
      default -> {
        TableQuery query = query(resource, options, clock);
        yield sessions -> TableRequest.of(query, sessions.connection(options));
      }
    };
  }

  /** Relative dates count from today in this machine's zone, as in Mixpanel's client. */
  public static InlineReport inline(Resource resource, Options options, Clock clock) {
    return resource.queryKind().orElseThrow().report(options, today(clock));
  }

  /** Returns what a report asks of Mixpanel. */
  public static QuerySettings settings(QueryKind kind, Options options, Clock clock) {
    return kind.parse(options, today(clock)).settings();
  }

  private static LocalDate today(Clock clock) {
    return LocalDate.ofInstant(clock.instant(), ZoneId.systemDefault());
  }

  private static TableQuery query(Resource resource, Options options, Clock clock) {
    return switch (resource) {
      case INSIGHTS, FUNNEL, RETENTION, FLOW, SESSIONS ->
          Report.of(inline(resource, options, clock));
      case SAVED_REPORT -> SavedReports.report(options);
      case SAVED_FUNNEL -> SavedReports.funnel(options, clock);
      case SAVED_FLOW -> SavedReports.flow(options);
      case SEGMENTATION -> OlderReports.segmentation(options, clock);
      case LEGACY_RETENTION -> OlderReports.retention(options, clock);
      case JQL -> OlderReports.jql(options);
      case EVENT_NAMES -> EventNames.of(options, clock);
      case EVENT_PROPERTIES -> PropertyListings.ofEvents(options);
      case PROPERTY_VALUES -> PropertyListings.values(options);
      case SUBPROPERTIES -> PropertyListings.subproperties(options);
      case PROFILE_PROPERTIES -> PropertyListings.ofProfiles(options);
      case COHORTS -> SavedListings.cohorts();
      case FUNNELS -> SavedListings.funnels();
      case BOOKMARKS -> SavedListings.bookmarks(options);
      case ANNOTATIONS -> SavedListings.annotations(options, clock);
      case CUSTOM_PROPERTIES -> SavedListings.customProperties();
      case LOOKUP_TABLES -> new LookupListing();
      case EVENTS, PROFILES, IDENTITIES, COHORT_MEMBERS, PROJECTS, WORKSPACES ->
          throw new IllegalArgumentException(resource + " are no query");
    };
  }

  /**
   * Returns whether a report is Spark's to compute. Only one that reads the export may tune that.
   */
  public static boolean isComputed(Resource resource, Options options, Instant now) {
    if (resource.queryKind().isEmpty()) {
      return false;
    }
    QuerySettings settings =
        resource
            .queryKind()
            .get()
            .parse(options, LocalDate.ofInstant(now, ZoneOffset.MAX))
            .settings();
    boolean readsExport =
        EngineGrammar.isComputed(settings) && settings.find(EngineGrammar.SOURCE).isEmpty();
    for (Option<?> option : ExportOptions.GROUP.options()) {
      if (!readsExport && options.has(option, Options.Layer.READ)) {
        throw options.invalid(
            option, "it is for engine = spark with no source; set that, or leave it out");
      }
    }
    return EngineGrammar.isComputed(settings);
  }
}
