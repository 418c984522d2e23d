package io.github.sparkmixpanel.cli.fetch;

import io.github.sparkmixpanel.cli.flags.OptionFlags;
import io.github.sparkmixpanel.cli.spark.SparkWorkspace;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.CacheOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.query.Span;
import io.github.sparkmixpanel.query.resource.Resource;
import java.time.LocalDate;
import java.util.Map;
import picocli.CommandLine.Command;

/** {@code fetch events}. */
@Command(
    name = "events",
    description = "Fetch the events of some days, given by --from or --last.",
    footer = {
      "mp-spark fetch events jan --from 2025-01-01 --to 2025-01-31 --events 'Sign Up, Purchase'",
      "mp-spark fetch events --last 7 --columns 'plan STRING, amount DOUBLE' --append",
      "mp-spark fetch events --from yesterday --to yesterday --stdout --raw"
    })
final class FetchEventsCommand extends FetchCommand {
  static final Option<Integer> WORKERS =
      EventOptions.MAX_WORKERS.describedAs(
          "The most requests at once; " + SparkWorkspace.USUAL_WORKERS + " on an embedded Spark.");

  private static final Option<Span> LAST =
      Option.of("last", Span.TYPE, "The period that ends with --to, in place of --from.");

  FetchEventsCommand() {
    super(
        Resource.EVENTS,
        new OptionFlags()
            .add(EventOptions.FROM_DATE, "--from")
            .add(EventOptions.TO_DATE, "--to")
            .add(LAST)
            .add(EventOptions.EVENTS, "--events", "-e")
            .add(EventOptions.WHERE, "--where", "-w")
            .add(EventOptions.LIMIT)
            .add(WORKERS, "--workers")
            .add(EventOptions.CHUNK_DAYS)
            .add(EventOptions.PROJECT_TIMEZONE)
            .add(EventOptions.MALFORMED_LINES)
            .add(CacheOptions.CACHE_DIR));
  }

  @Override
  Plan plan(OptionFlags flags, SparkWorkspace workspace) {
    Options options = flags.checked();
    DateRange dates = flags.check(() -> datesOf(options));
    Map<String, String> pinned = flags.given();
    pinned.remove(LAST.name());
    pinned.put(EventOptions.FROM_DATE.name(), dates.first().toString());
    pinned.put(EventOptions.TO_DATE.name(), dates.last().toString());
    return new Plan(options.find(WORKERS).orElse(SparkWorkspace.USUAL_WORKERS), pinned);
  }

  private static DateRange datesOf(Options options) {
    options.refuseTogether(LAST, EventOptions.FROM_DATE, "keep one");
    LocalDate today = LocalDate.now(options.get(EventOptions.PROJECT_TIMEZONE));
    LocalDate to =
        options.find(EventOptions.TO_DATE).map(date -> date.resolve(today)).orElse(today);
    if (options.has(LAST)) {
      LocalDate end = to.isAfter(today) ? today : to;
      return DateRange.between(end.minusDays(options.get(LAST).daysBefore(end) - 1), end)
          .orElseThrow(() -> options.invalid(LAST, "give at least 1 day"));
    }
    if (!options.has(EventOptions.FROM_DATE)) {
      throw new ConfigException(
          "--from is required: give the first day, or a number of days with --last.");
    }
    LocalDate from = options.get(EventOptions.FROM_DATE).resolve(today);
    if (from.isAfter(today)) {
      throw options.invalid(
          EventOptions.FROM_DATE, "it is after the project's today; use " + today + " or earlier");
    }
    return DateRange.between(from, to)
        .orElseThrow(
            () ->
                options.invalid(
                    EventOptions.FROM_DATE,
                    "it is after " + options.describe(EventOptions.TO_DATE) + "; swap them"));
  }
}
