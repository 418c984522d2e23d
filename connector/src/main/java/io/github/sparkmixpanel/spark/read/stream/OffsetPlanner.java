package io.github.sparkmixpanel.spark.read.stream;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.DateSpec;
import io.github.sparkmixpanel.spark.read.stream.EventOffset.ReadAhead;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the end offset of a stream's next micro-batch.
 *
 * @param from where a new stream starts; a restarted one keeps its own
 * @param pollInterval the least time between two requests for late events
 */
public record OffsetPlanner(
    LocalDate from,
    DateSpec to,
    ZoneId zone,
    int lookbackDays,
    Duration delay,
    Duration pollInterval,
    @Nullable Long projectId) {
  /**
   * Returns the next offset, which is the start if there is nothing to do yet.
   *
   * @param waits whether to keep to the poll interval
   */
  public Optional<EventOffset> next(
      Optional<EventOffset> start, Instant now, int maxDays, boolean waits) {
    start.ifPresent(this::requireSameProject);
    Instant horizon = now.minus(delay);
    LocalDate first = start.map(EventOffset::from).orElse(from);
    LocalDate read = start.map(EventOffset::through).orElse(first.minusDays(1));
    LocalDate limit =
        Collections.min(
            List.of(
                read.plusDays(maxDays),
                LocalDate.ofInstant(horizon, zone),
                to.resolve(LocalDate.ofInstant(now, zone))));
    LocalDate through = Collections.max(List.of(read, limit));
    long until =
        start
            .map(old -> nextProcessedUntil(old, horizon.toEpochMilli(), waits))
            .orElse(horizon.toEpochMilli());
    ReadAhead stillAhead =
        start
            .map(EventOffset::readAhead)
            .filter(ahead -> ahead.processedUntil() > until)
            .orElse(null);
    EventOffset end = new EventOffset(first, through, until, lookbackDays, projectId, stillAhead);
    List<ProcessingWindow> batch = ProcessingWindow.between(start, end, zone);
    return batch.isEmpty()
        ? start
        : Optional.of(withFinalReads(end, batch.get(0).dates().first(), now));
  }

  /**
   * A day older than {@code lookback_days} is never requested again. So its final read takes every
   * event up to now, even those processed after the offset's {@code processedUntil}, as by an
   * import.
   */
  private EventOffset withFinalReads(EventOffset end, LocalDate firstRead, Instant now) {
    LocalDate lastClosed = end.firstOpenDay(lookbackDays, zone).minusDays(1);
    if (firstRead.isAfter(lastClosed) || now.toEpochMilli() <= end.processedUntil()) {
      return end;
    }
    ReadAhead before = requireNonNullElse(end.readAhead(), new ReadAhead(LocalDate.MIN, 0));
    return end.with(
        new ReadAhead(
            Collections.max(List.of(before.through(), lastClosed)),
            Math.max(before.processedUntil(), now.toEpochMilli())));
  }

  /**
   * Returns the next {@code processedUntil}, which never goes back. Advancing it costs a request
   * only while some day can still get late events, so only then does it wait for the poll interval.
   */
  private long nextProcessedUntil(EventOffset old, long horizon, boolean waits) {
    boolean costs = waits && old.openDays(lookbackDays, zone).isPresent();
    return horizon - old.processedUntil() >= (costs ? pollInterval.toMillis() : 0)
        ? horizon
        : old.processedUntil();
  }

  public void requireSameProject(EventOffset offset) {
    if (projectId != null && offset.projectId() != null && !projectId.equals(offset.projectId())) {
      throw new ConfigException(
          "The checkpoint is of project %s, but this stream reads project %s. Give it a checkpoint of its own."
              .formatted(offset.projectId(), projectId));
    }
  }
}
