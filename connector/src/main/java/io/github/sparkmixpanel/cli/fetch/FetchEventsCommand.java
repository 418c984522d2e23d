package io.github.sparkmixpanel.cli.fetch;

import io.github.sparkmixpanel.cli.flags.OptionFlags;
import io.github.sparkmixpanel.option.DateSpec;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import java.time.LocalDate;
import java.util.Map;
import picocli.CommandLine.Command;

/** {@code fetch events}. */
@Command(
    name = "events",
    description = "Fetch the events of the days --from to --to, which are both required.",
    footer = {
      "mp-spark fetch events jan --from 2025-01-01 --to 2025-01-31 --events 'Sign Up, Purchase'",
      "mp-spark fetch events --from '7 days ago' --to today --append",
      "mp-spark fetch events --from yesterday --to yesterday --stdout --raw"
    })
final class FetchEventsCommand extends FetchCommand {
  private static final int USUAL_WORKERS = 10;

  private static final Option<DateSpec> LAST_DAY =
      Option.of(EventOptions.TO_DATE.name(), EventOptions.TO_DATE.type(), "The last day to read.");
  private static final Option<Integer> WORKERS =
      Option.of(
          EventOptions.MAX_WORKERS.name(),
          EventOptions.MAX_WORKERS.type(),
          "The most requests at once; " + USUAL_WORKERS + " on an embedded Spark.");

  FetchEventsCommand() {
    super(
        Resource.EVENTS,
        new OptionFlags()
            .add(EventOptions.FROM_DATE, "--from")
            .add(LAST_DAY, "--to")
            .add(EventOptions.EVENTS, "--events", "-e")
            .add(EventOptions.WHERE, "--where", "-w")
            .add(EventOptions.LIMIT)
            .add(WORKERS, "--workers")
            .add(EventOptions.CHUNK_DAYS)
            .add(EventOptions.PROJECT_TIMEZONE));
  }

  @Override
  Plan plan(Options options) {
    LocalDate today = LocalDate.now(options.get(EventOptions.PROJECT_TIMEZONE));
    LocalDate from = options.get(EventOptions.FROM_DATE).resolve(today);
    if (from.isAfter(today)) {
      throw options.invalid(
          EventOptions.FROM_DATE, "it is after the project's today; use " + today + " or earlier");
    }
    if (from.isAfter(options.get(LAST_DAY).resolve(today))) {
      throw options.invalid(
          EventOptions.FROM_DATE, "it is after " + options.describe(LAST_DAY) + "; swap them");
    }
    return new Plan(options.find(WORKERS).orElse(USUAL_WORKERS), Map.of());
  }
}
