package io.github.sparkmixpanel.option.declared;

import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.OptionTypes;
import java.time.Duration;

/** The options of the download cache. */
public final class CacheOptions {
  public static final Option<String> CACHE_DIR =
      Option.of(
          "cache_dir",
          OptionTypes.TEXT,
          "Keep downloads in this folder of any Hadoop file system.");

  public static final Option<Duration> CACHE_TTL =
      Option.of(
              "cache_ttl",
              OptionTypes.DURATION,
              "How long a kept day within `lookback_days` is trusted.")
          .byDefault("15m");

  public static final Option<Boolean> REFRESH =
      Option.of("refresh", OptionTypes.BOOLEAN, "Fetch every day again, once for this `load()`.")
          .byDefault("false");

  public static final OptionGroup GROUP =
      OptionGroup.of("Cache (events)", CACHE_DIR, CACHE_TTL, REFRESH);

  private CacheOptions() {}
}
