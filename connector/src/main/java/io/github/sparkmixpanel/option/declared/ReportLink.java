package io.github.sparkmixpanel.option.declared;

import io.github.sparkmixpanel.option.BadValueException;
import io.github.sparkmixpanel.option.Region;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The URL of a report, taken apart. Its host only names a region, and is not kept, so no request
 * can go there.
 */
public record ReportLink(
    Optional<Region> region, Optional<Long> project, Optional<Long> workspace, Referent referent) {

  /** What a link points to. */
  public sealed interface Referent {}

  /**
   * A saved report.
   *
   * @param edited whether the URL also holds changes that were not saved
   */
  public record ById(long id, boolean edited) implements Referent {}

  /** A report that Mixpanel keeps only for its URL. */
  public record BySlug(String slug) implements Referent {}

  /** Another link, which Mixpanel reveals. */
  public record ByShortCode(String code) implements Referent {}

  private static final Map<String, Region> REGIONS =
      Map.of(
          "mixpanel.com", Region.US,
          "mixpanel.org", Region.US,
          "eu.mixpanel.com", Region.EU,
          "in.mixpanel.com", Region.IN);

  private static final String ID = "([1-9]\\d{0,17})";
  private static final String SLUG = "[\\w-]{12}";
  private static final Pattern URL =
      Pattern.compile(
          "(?is)(?:https?://)?(?<host>[\\w.-]+)(?::\\d+)?(?<path>/[^?#]*)(?:\\?[^#]*)?(?:#(?<fragment>.*))?");
  private static final Pattern SHORT_PATH = Pattern.compile("/s/([\\w-]+)/?");
  private static final Pattern APP_PATH =
      Pattern.compile(
          "/(?:project|report)/%s(?:/view/%s)?(?:/app)?/(insights|funnels|retention|flows|impact|boards)/?"
              .formatted(ID, ID));
  private static final Pattern SAVED =
      Pattern.compile("(?s)(?:report|segmentation-report|view)/" + ID + "(?:/[^/~][^/]*)?(/~.*)?");
  private static final Pattern EDITED_ON_BOARD =
      Pattern.compile("(?:^|&)edited-bookmark=(" + SLUG + ")(?:&|$)");

  /** Returns empty for text that is no URL of a report, or throws better advice. */
  public static Optional<ReportLink> parse(String text) {
    if (text.matches(SLUG)) {
      return Optional.of(unscoped(Optional.empty(), new BySlug(text)));
    }
    // Chat and mail programs escape the #.
    Matcher url = URL.matcher(text.contains("#") ? text : text.replace("%23", "#"));
    if (!url.matches()) {
      return Optional.empty();
    }
    Region region = REGIONS.get(url.group("host").toLowerCase(Locale.ROOT));
    if (region == null) {
      throw new BadValueException("use a URL on mixpanel.com, eu.mixpanel.com or in.mixpanel.com");
    }
    String path = url.group("path").replaceAll("/+", "/");
    Matcher shortened = SHORT_PATH.matcher(path);
    if (shortened.matches()) {
      return Optional.of(unscoped(Optional.of(region), new ByShortCode(shortened.group(1))));
    }
    Matcher app = APP_PATH.matcher(path);
    if (!app.matches()) {
      return Optional.empty();
    }
    String fragment = Optional.ofNullable(url.group("fragment")).orElse("");
    return Optional.of(
        new ReportLink(
            Optional.of(region),
            Optional.of(Long.valueOf(app.group(1))),
            Optional.ofNullable(app.group(2)).map(Long::valueOf),
            referent(fragment, app.group(3).equals("boards"))));
  }

  private static ReportLink unscoped(Optional<Region> region, Referent referent) {
    return new ReportLink(region, Optional.empty(), Optional.empty(), referent);
  }

  private static Referent referent(String whole, boolean onBoard) {
    // After a ~ comes a definition, which may hold any character.
    String fragment = whole.contains("~") ? whole : whole.replaceFirst("(?s)/*(\\?.*)?$", "");
    Matcher saved = SAVED.matcher(fragment);
    if (saved.matches()) {
      return new ById(Long.parseLong(saved.group(1)), saved.group(2) != null);
    }
    if (onBoard) {
      Matcher edited = EDITED_ON_BOARD.matcher(fragment);
      if (edited.find()) {
        return new BySlug(edited.group(1));
      }
      if (!fragment.matches(SLUG)) {
        throw new BadValueException("that is a board; open one of its reports, and copy that URL");
      }
    }
    if (fragment.matches(SLUG)) {
      return new BySlug(fragment);
    }
    throw new BadValueException(
        fragment.startsWith("~")
            ? "that is an old form of URL; open it in a browser, and copy the URL that it turns into"
            : "it names no report; copy the whole URL from the browser, with the part after #");
  }
}
