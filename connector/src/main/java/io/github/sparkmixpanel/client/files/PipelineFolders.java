package io.github.sparkmixpanel.client.files;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Folders that are dated by their events. Any other folder's date may be that of an upload. */
public final class PipelineFolders {
  /** The last date in a path, with the folders before and after it. */
  private static final Pattern LAST_DATE =
      Pattern.compile(".*?/?([^/]*+)/(\\d{4}/\\d\\d/\\d\\d)/(?!(?:.*/)?\\d{4}/\\d\\d/\\d\\d/)(.*)");

  /** Mixpanel does not say in which zone the folders are dated. */
  private static final int MARGIN_DAYS = 1;

  private PipelineFolders() {}

  /**
   * Returns whether a file may hold events of these days. A null leaves that end open.
   *
   * @param isTrusted whether the user vouches for the folders' dates
   */
  public static boolean mayHold(
      String path, boolean isTrusted, @Nullable LocalDate from, @Nullable LocalDate to) {
    Matcher folder = LAST_DATE.matcher(path);
    if (!folder.matches() || !(isTrusted || isNamedByMixpanel(folder.group(1), folder.group(3)))) {
      return true;
    }
    try {
      LocalDate day = LocalDate.parse(folder.group(2).replace('/', '-'));
      return (from == null || !day.plusDays(MARGIN_DAYS).isBefore(from))
          && (to == null || !day.minusDays(MARGIN_DAYS).isAfter(to));
    } catch (DateTimeException noSuchDay) {
      return true;
    }
  }

  /** A raw pipeline's hourly folders look just like those that Firehose dates by upload. */
  private static boolean isNamedByMixpanel(String parent, String rest) {
    return parent.equals("mp_master_event")
        || (parent.matches("\\d+") && rest.startsWith("full_day/"));
  }
}
