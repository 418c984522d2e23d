package io.github.sparkmixpanel.option.declared;

import io.github.sparkmixpanel.option.OptionGroup;

/** The options of events that a report passes on when Spark computes it from the export. */
public final class ExportOptions {
  public static final OptionGroup GROUP =
      OptionGroup.of(
          "The export of a report with engine = spark",
          EventOptions.FILES,
          EventOptions.DATED_FOLDERS,
          EventOptions.PROJECT_TIMEZONE,
          EventOptions.MALFORMED_LINES,
          EventOptions.CHUNK_DAYS,
          EventOptions.MAX_WORKERS,
          EventOptions.LOOKBACK_DAYS,
          CacheOptions.CACHE_DIR,
          CacheOptions.CACHE_TTL,
          CacheOptions.REFRESH);

  private ExportOptions() {}
}
