package io.github.sparkmixpanel.option.declared;

import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.OptionTypes;
import java.time.Duration;

/** The options of {@code readStream}. A batch read ignores them. */
public final class StreamOptions {
  public static final Option<Integer> MAX_DAYS_PER_TRIGGER =
      Option.of(
              "max_days_per_trigger",
              OptionTypes.integer(1, 3650),
              "The most new days in one micro-batch.")
          .byDefault("28");

  public static final Option<Duration> PROCESSING_DELAY =
      Option.of(
              "processing_delay",
              OptionTypes.DURATION,
              "How far the stream stays behind now, for events to reach Mixpanel's export.")
          .byDefault("1h");

  public static final Option<Duration> MIN_POLL_INTERVAL =
      Option.of(
              "min_poll_interval",
              OptionTypes.DURATION,
              "The least time for each request of a stream that has caught up.")
          .byDefault("2m");

  public static final OptionGroup GROUP =
      OptionGroup.of(
          "Streaming (events)", MAX_DAYS_PER_TRIGGER, PROCESSING_DELAY, MIN_POLL_INTERVAL);

  private StreamOptions() {}
}
