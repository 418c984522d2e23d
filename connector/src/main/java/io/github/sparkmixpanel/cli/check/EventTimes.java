package io.github.sparkmixpanel.cli.check;

import io.github.sparkmixpanel.client.export.ZoneShiftDetector;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;

/** Judges the times in a sample of events. */
final class EventTimes {
  private static final int FEWEST_EVENTS = 3;
  private static final long USUAL_DELAY = Duration.ofMinutes(10).toMillis();

  private EventTimes() {}

  /** Most events reach Mixpanel within moments, and their processing time is always UTC. */
  static Finding zone(List<SampledEvent> sample, ZoneId zone) {
    List<SampledEvent> timed =
        sample.stream().filter(event -> event.processedAt().isPresent()).toList();
    if (timed.size() < FEWEST_EVENTS) {
      return Finding.unknown("too few events have a processing time");
    }
    if (mostlyPrompt(timed, zone)) {
      return Finding.holds(
          "read in " + name(zone) + ", most times are close to their processing time");
    }
    if (mostlyPrompt(timed, ZoneOffset.UTC)) {
      return Finding.fails("the times are in UTC: leave project_timezone unset");
    }
    ZoneShiftDetector shift = new ZoneShiftDetector();
    timed.forEach(event -> shift.observe(event.time().millis(), event.processedAt().orElseThrow()));
    return shift
        .steadyOffset()
        .map(offset -> Finding.fails("the times look like UTC" + offset + ": set project_timezone"))
        .orElse(Finding.unknown("most events arrived late"));
  }

  static Finding processingTime(List<SampledEvent> sample) {
    long without = sample.stream().filter(event -> event.processedAt().isEmpty()).count();
    return without == 0
        ? Finding.holds("all " + sample.size() + " sampled events have one")
        : Finding.fails(without + " of " + sample.size() + " sampled events have none");
  }

  private static boolean mostlyPrompt(List<SampledEvent> timed, ZoneId zone) {
    long prompt =
        timed.stream()
            .filter(
                event ->
                    Math.abs(event.time().instantMillis(zone) - event.processedAt().orElseThrow())
                        <= USUAL_DELAY)
            .count();
    return prompt * 3 >= timed.size() * 2L;
  }

  private static String name(ZoneId zone) {
    return zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId();
  }
}
