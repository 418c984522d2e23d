package io.github.sparkmixpanel.client.files;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The dated folders of Data Pipelines. Any other folder's date may be that of a download. */
public final class PipelineFolders {
  private static final Pattern DATED =
      Pattern.compile(
          "/(?:mp_master_event/(\\d{4}/\\d\\d/\\d\\d)|\\d+/(\\d{4}/\\d\\d/\\d\\d)/(?:\\d\\d|full_day))/");

  /** Mixpanel does not say in which zone the folders are dated. */
  private static final int MARGIN_DAYS = 1;

  private PipelineFolders() {}

  /** Returns whether a file may hold events of these days. A null leaves that end open. */
  public static boolean mayHold(String path, @Nullable LocalDate from, @Nullable LocalDate to) {
    Matcher folder = DATED.matcher(path);
    if (!folder.find()) {
      return true;
    }
    try {
      LocalDate day =
          LocalDate.parse(requireNonNullElse(folder.group(1), folder.group(2)).replace('/', '-'));
      return (from == null || !day.plusDays(MARGIN_DAYS).isBefore(from))
          && (to == null || !day.minusDays(MARGIN_DAYS).isAfter(to));
    } catch (DateTimeException noSuchDay) {
      return true;
    }
  }
}
