package io.github.sparkmixpanel.client.listing;

import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.http.Refusals;
import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.client.table.ResultType;
import io.github.sparkmixpanel.client.table.TableQuery;
import io.github.sparkmixpanel.error.RequestException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.ListingOptions;
import io.github.sparkmixpanel.option.declared.OlderReportOptions;
import java.time.Clock;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The names of a project's events. Without dates, Mixpanel would look at 31 days only. */
public final class EventNames implements LimitedListing.Items {
  private final LocalDate today;
  private final LocalDate last;
  private final boolean mayStartLater;

  /**
   * Learnt from Mixpanel's error, and kept so that a later fetch does not spend a request on the
   * same error.
   */
  private volatile @Nullable LocalDate startOfHistory;

  private EventNames(LocalDate today, LocalDate last, boolean mayStartLater) {
    this.today = today;
    this.last = last;
    this.mayStartLater = mayStartLater;
  }

  public static TableQuery of(Options options, Clock clock) {
    LocalDate today = LocalDate.ofInstant(clock.instant(), ZoneOffset.UTC);
    LocalDate first = options.get(ListingOptions.NAMES_FROM).resolve(today);
    LocalDate last =
        Collections.min(List.of(today, options.get(OlderReportOptions.TO_DATE).resolve(today)));
    boolean hasFirst = options.has(ListingOptions.NAMES_FROM);
    if (first.isAfter(last)) {
      throw hasFirst
          ? options.invalid(
              ListingOptions.NAMES_FROM,
              "it is after the last day (" + last + "); choose an earlier day")
          : options.invalid(OlderReportOptions.TO_DATE, "use " + first + " or later");
    }
    return LimitedListing.of(
        ApiRequest.get("Listing the event names", ApiFamily.QUERY, "/events/names")
            .with("type", "general")
            .with("from_date", first)
            .with("to_date", last),
        options.get(ListingOptions.NAMES_LIMIT),
        new EventNames(today, last, !hasFirst),
        ListingColumns.of(ResultType.STRING.named("name"), ReplyNode::text));
  }

  @Override
  public List<ReplyNode> fetch(MixpanelClient client, ApiRequest request) {
    return ask(client, request).itemsToSort().stream()
        .sorted(Comparator.comparing(ReplyNode::text))
        .toList();
  }

  private ReplyNode ask(MixpanelClient client, ApiRequest request) {
    if (startOfHistory == null) {
      try {
        return ReplyNode.fetch(client, request);
      } catch (RequestException refused) {
        startOfHistory = allowedStart(refused).orElseThrow(() -> refused);
        client
            .context()
            .warn(
                "The project's plan limits its history, so event names are listed from "
                    + startOfHistory
                    + ".");
      }
    }
    return ReplyNode.fetch(client, request.with("from_date", startOfHistory));
  }

  private Optional<LocalDate> allowedStart(RequestException refused) {
    return mayStartLater && refused.status() == 403
        ? Refusals.startOfHistory(refused.reason(), today).filter(start -> !start.isAfter(last))
        : Optional.empty();
  }
}
