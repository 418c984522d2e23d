package io.github.sparkmixpanel.client.report;

import static io.github.sparkmixpanel.option.declared.BookmarkOptions.REPORT_URL;

import io.github.sparkmixpanel.auth.Access;
import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.client.table.ResultTable;
import io.github.sparkmixpanel.client.table.TableQuery;
import io.github.sparkmixpanel.error.RequestException;
import io.github.sparkmixpanel.option.BadValueException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.ReportLink;
import io.github.sparkmixpanel.support.json.Json;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;

/** A report that is named by its URL: its bookmark is looked up, and then run. */
final class LinkedReport implements TableQuery {
  private final Options options;
  private final ReportLink link;
  private final BookmarkRunner runner;

  LinkedReport(Options options, BookmarkRunner runner) {
    this.options = options;
    this.link = options.get(REPORT_URL);
    this.runner = runner;
  }

  @Override
  public List<ResultColumn> columns() {
    return runner.columns();
  }

  @Override
  public Map<String, String> parameters() {
    return Map.of(REPORT_URL.name(), options.text(REPORT_URL).orElseThrow());
  }

  @Override
  public String cost() {
    return link.referent() instanceof ReportLink.ByShortCode
        ? "1 request, after 2 look-ups"
        : "1 request, after 1 look-up";
  }

  @Override
  public void checkAccess(Access access) {
    checkScope(link, access);
  }

  @Override
  public ResultTable fetch(MixpanelClient client) {
    ReportLink full =
        link.referent() instanceof ReportLink.ByShortCode shortened
            ? expand(shortened.code(), client)
            : link;
    checkScope(full, client.access());
    ApiRequest lookUp = lookUp(full.referent());
    ReplyNode found = orNotFound(() -> ReplyNode.fetch(client, lookUp));
    Report report;
    try {
      report = runner.report(found.get("type").text(), bookmarkIn(found));
    } catch (BadValueException misfit) {
      throw options.invalid(REPORT_URL, misfit.fix());
    }
    if ((full.referent() instanceof ReportLink.ById saved && saved.edited())
        || !found.get("overrides").json().isEmpty()) {
      client
          .context()
          .warn(
              lookUp.purpose()
                  + " runs without the changes that its URL adds, so its numbers may differ from the"
                  + " browser's. Save the report with them, and use its new URL.");
    }
    return full.workspace().map(report::inWorkspace).orElse(report).fetch(client);
  }

  private ReportLink expand(String code, MixpanelClient client) {
    ApiRequest request = ApiRequest.get("The short link " + code, ApiFamily.WEB, "/s/" + code);
    String host = "https://" + ApiFamily.WEB.host(client.access().region());
    Optional<String> target =
        orNotFound(() -> client.fetchRedirect(request))
            .map(url -> url.startsWith("/") ? host + url : url);
    String fix = "open it in a browser, and copy the URL that it turns into";
    try {
      return target
          .flatMap(ReportLink::parse)
          .filter(full -> !(full.referent() instanceof ReportLink.ByShortCode))
          .orElseThrow(() -> new BadValueException(fix));
    } catch (BadValueException noReport) {
      // The query of a login page can hold a token.
      String page = target.map(url -> Option.quote(url.replaceFirst("\\?.*", ""))).orElse("no URL");
      throw options.invalid(REPORT_URL, "it leads to " + page + "; " + noReport.fix());
    }
  }

  private static ApiRequest lookUp(ReportLink.Referent referent) {
    if (referent instanceof ReportLink.ById saved) {
      String path = ApiRequest.SCOPE + "/bookmarks/" + saved.id();
      return ApiRequest.get("The saved report " + saved.id(), ApiFamily.APP, path).with("v", 2);
    }
    String slug = ((ReportLink.BySlug) referent).slug();
    return ApiRequest.get(
        "The report " + slug, ApiFamily.APP, ApiRequest.PROJECT + "/bookmark-urls/" + slug + "/");
  }

  /** Some of Mixpanel's endpoints send a bookmark as JSON inside a string. */
  private static JsonNode bookmarkIn(ReplyNode found) {
    ReplyNode params = found.get("params");
    return (params.json().isString() ? Json.tryParse(params.text()) : Optional.of(params.json()))
        .filter(json -> json.isObject() && !json.isEmpty())
        .orElseThrow(() -> params.unexpected("expected the report's definition"));
  }

  private static <T> T orNotFound(Supplier<T> lookUp) {
    try {
      return lookUp.get();
    } catch (RequestException refusal) {
      if (refusal.status() != 404) {
        throw refusal;
      }
      throw new RequestException(
          refusal.status(),
          refusal.reason(),
          "Mixpanel has no report for the option 'report_url' (HTTP 404). Check the URL, and that"
              + " project_id, workspace_id and region are those in which it was made.");
    }
  }

  /** A URL never switches the session: its credentials may be meant for one project alone. */
  private void checkScope(ReportLink scoped, Access access) {
    requireSame(
        "region", scoped.region().map(Spelling::of), Optional.of(Spelling.of(access.region())));
    requireSame("project_id", scoped.project(), Optional.ofNullable(access.projectId()));
    requireSame("workspace_id", scoped.workspace(), Optional.ofNullable(access.workspaceId()));
  }

  private <T> void requireSame(String option, Optional<T> ofLink, Optional<T> ofRead) {
    if (ofLink.isPresent() && ofRead.isPresent() && !ofLink.equals(ofRead)) {
      throw options.invalid(
          REPORT_URL,
          "the report's %1$s is %2$s, but this read's is %3$s; set %1$s to %2$s, with an account that has access there"
              .formatted(option, ofLink.get(), ofRead.get()));
    }
  }
}
