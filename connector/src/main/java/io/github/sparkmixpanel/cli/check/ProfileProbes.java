package io.github.sparkmixpanel.cli.check;

import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.profiles.ProfileRequest;
import io.github.sparkmixpanel.error.DataException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/** Questions about profiles, which are asked for with one property only. */
record ProfileProbes(MixpanelClient client) {
  private static final ProfileRequest ALL =
      new ProfileRequest(
          new ProfileRequest.Audience(null, null, null, false, null, null),
          null,
          List.of(),
          List.of("$last_seen"));

  private static final Finding ONE_PAGE = Finding.unknown("the profiles fit on one page");

  /** What matters of a reply. Absent numbers are 0, and an absent session is empty. */
  record Page(List<String> ids, String session, int size, long total) {
    static Page of(JsonNode reply) {
      if (!reply.path("results").isArray()) {
        throw new DataException("The reply has no profiles.");
      }
      return new Page(
          reply
              .path("results")
              .valueStream()
              .map(profile -> profile.path("$distinct_id").asString(""))
              .toList(),
          reply.path("session_id").stringValueOpt().orElse(""),
          reply.path("page_size").asInt(0),
          reply.path("total").asLong(0));
    }

    boolean mayGoOn() {
      return total > ids.size() || (!ids.isEmpty() && ids.size() >= size);
    }
  }

  Page first() {
    return Page.of(client.fetchJson(ALL.page(0, null)));
  }

  /** Costs none of the hourly budget, and sends nothing if there can be no such page. */
  Page second(Page first) {
    return first.mayGoOn() && !first.session().isEmpty()
        ? Page.of(client.fetchJson(ALL.page(1, first.session())))
        : new Page(List.of(), "", 0, 0);
  }

  static Finding total(Page first, Page second) {
    if (second.ids().isEmpty()) {
      return ONE_PAGE;
    }
    return first.total() >= first.ids().size() + second.ids().size()
        ? Finding.holds("total counts beyond the first page")
        : Finding.fails("total leaves out later pages");
  }

  static Finding pages(Page first, Page second) {
    if (second.ids().isEmpty()) {
      return first.total() > first.ids().size()
          ? Finding.fails("total promises a second page, but none came")
          : ONE_PAGE;
    }
    if (!second.session().isEmpty() && !second.session().equals(first.session())) {
      return Finding.fails("the second page has another session");
    }
    return Collections.disjoint(first.ids(), second.ids())
        ? Finding.holds("two pages of one session share no profile")
        : Finding.fails("two pages of one session share a profile");
  }

  /** The one real id comes last, where a cap on the list would drop it. */
  Finding manyIds(Page first) {
    if (first.ids().isEmpty()) {
      return Finding.unknown("the project has no profiles");
    }
    String real = first.ids().get(0);
    List<String> ids = new ArrayList<>();
    IntStream.range(1, ProfileRequest.IDS_PER_REQUEST)
        .forEach(n -> ids.add("spark-mixpanel-check-no-such-user-" + n));
    ids.add(real);
    List<String> found = Page.of(client.fetchJson(ALL.withDistinctIds(ids).page(0, null))).ids();
    return found.equals(List.of(real))
        ? Finding.holds("the last of " + ids.size() + " ids was found")
        : Finding.fails(
            "one profile was due, and " + (found.size() == 1 ? "another" : found.size()) + " came");
  }
}
