package io.github.sparkmixpanel.cli.check;

import static io.github.sparkmixpanel.cli.check.Assumption.INLINE_REPORT;
import static io.github.sparkmixpanel.cli.check.Assumption.LONG_RANGE;
import static io.github.sparkmixpanel.cli.check.Assumption.LONG_URL;
import static io.github.sparkmixpanel.cli.check.Assumption.PROCESSING_FILTER;
import static io.github.sparkmixpanel.cli.check.Assumption.PROCESSING_TIME;
import static io.github.sparkmixpanel.cli.check.Assumption.PROFILE_IDS;
import static io.github.sparkmixpanel.cli.check.Assumption.PROFILE_PAGES;
import static io.github.sparkmixpanel.cli.check.Assumption.PROFILE_PROPERTIES;
import static io.github.sparkmixpanel.cli.check.Assumption.PROFILE_TOTAL;
import static io.github.sparkmixpanel.cli.check.Assumption.PROPERTY_FILTER;
import static io.github.sparkmixpanel.cli.check.Assumption.TIME_ZONE;
import static io.github.sparkmixpanel.cli.check.Assumption.TODAY;

import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.cli.check.ProfileProbes.Page;
import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.listing.PropertyListings;
import io.github.sparkmixpanel.client.report.Report;
import io.github.sparkmixpanel.client.table.TableQuery;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.query.resource.TableQueries;
import io.github.sparkmixpanel.support.json.Json;
import java.time.Clock;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Checks every {@link Assumption} on one project. It only reads. */
public final class ProjectCheck {
  public static final int MOST_EXPORTS = 6;
  public static final int MOST_QUERIES = 5;

  /** No retry and no wait, so that the announced cost is the most it can be. */
  static final Map<String, String> IMPATIENT =
      Map.of("max_retries", "0", "max_rate_limit_wait", "0s");

  private final Connection connection;
  private final MixpanelClient client;
  private final ZoneId zone;
  private final Map<Assumption, Finding> findings = new EnumMap<>(Assumption.class);

  /** Sends nothing yet. */
  public ProjectCheck(SessionResolver sessions, ZoneId zone) {
    this.connection = sessions.connection(new RawOptions(IMPATIENT, Map.of()).checkConnection());
    // Warnings can name a user's events, so they are dropped.
    this.client = new MixpanelClient(connection, new RequestContext(warning -> {}));
    this.zone = zone;
  }

  public String project() {
    return connection.project();
  }

  List<SampledEvent> sample(LocalDate day) {
    return new ExportProbes(connection, client.context(), day).sample();
  }

  /** Samples the given day, and returns a finding for each assumption, in their order. */
  public Map<Assumption, Finding> run(LocalDate day, LocalDate today) {
    ExportProbes exports = new ExportProbes(connection, client.context(), day);
    given(
        () -> checkSample(exports),
        TIME_ZONE,
        PROCESSING_TIME,
        PROCESSING_FILTER,
        PROPERTY_FILTER,
        LONG_URL,
        INLINE_REPORT);

    findings.put(LONG_RANGE, Finding.of(exports::longRange));
    findings.put(TODAY, Finding.attempt(() -> exports.today(today), ProbeRefusal::isInTheFuture));
    given(this::checkProfiles, PROFILE_TOTAL, PROFILE_PAGES, PROFILE_IDS);
    findings.put(
        PROFILE_PROPERTIES,
        readable(
            PropertyListings.ofProfiles(
                new RawOptions(Map.of(), Map.of()).check(Resource.PROFILE_PROPERTIES))));
    return new EnumMap<>(findings);
  }

  /**
   * Runs checks that share one reply. If it fails, every check without a finding gets that reason.
   */
  private void given(Supplier<Finding> checks, Assumption... dependent) {
    Finding leftOpen = Finding.attempt(checks, refused -> false);
    Stream.of(dependent).forEach(assumption -> findings.putIfAbsent(assumption, leftOpen));
  }

  private Finding checkSample(ExportProbes exports) {
    List<SampledEvent> sample = exports.sample();
    if (!sample.isEmpty()) {
      findings.put(TIME_ZONE, EventTimes.zone(sample, zone));
      findings.put(PROCESSING_TIME, EventTimes.processingTime(sample));
      findings.put(PROCESSING_FILTER, Finding.of(() -> exports.processingFilter(sample)));
      findings.put(PROPERTY_FILTER, Finding.of(() -> exports.propertyFilter(sample)));
      findings.put(LONG_URL, Finding.of(() -> exports.longUrl(sample)));
      findings.put(INLINE_REPORT, readable(insights(sample.get(0).name(), exports.day())));
    }
    return Finding.unknown(exports.day() + " has no events: choose another day");
  }

  private Finding checkProfiles() {
    ProfileProbes profiles = new ProfileProbes(client);
    Page first = profiles.first();
    findings.put(PROFILE_IDS, Finding.of(() -> profiles.manyIds(first)));
    findings.put(
        PROFILE_PAGES,
        Finding.of(
            () -> {
              Page second = profiles.second(first);
              findings.put(PROFILE_TOTAL, ProfileProbes.total(first, second));
              return ProfileProbes.pages(first, second);
            }));
    return Finding.unknown("the second page did not come");
  }

  /** Here the shape of the reply is the assumption. */
  private Finding readable(TableQuery query) {
    return Finding.of(
        () -> {
          try {
            query.fetch(client);
            return Finding.holds("the reply has the expected shape");
          } catch (DataException e) {
            return Finding.fails("the reply has another shape");
          }
        });
  }

  private static TableQuery insights(String event, LocalDate day) {
    Map<String, String> options =
        Map.of(
            "events",
            Json.array(List.of(event)).toString(),
            "from_date",
            day.toString(),
            "to_date",
            day.toString());
    return Report.of(
        TableQueries.inline(
            Resource.INSIGHTS,
            new RawOptions(options, Map.of()).check(Resource.INSIGHTS),
            Clock.systemUTC()));
  }
}
