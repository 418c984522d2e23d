package io.github.sparkmixpanel.spark.read.cache;

import io.github.sparkmixpanel.client.export.DateRange;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;

/**
 * One cached export. Its file's name holds all these fields, so that a listing is enough to plan.
 *
 * @param fetchedAt when its request was about to be sent
 * @param divisible whether each event's time lies in the dates, so that single days can be read
 *     from it
 * @param checksum the CRC-32C of the file
 */
record CacheEntry(
    Path folder, DateRange dates, Instant fetchedAt, boolean divisible, long checksum) {
  private static final Pattern NAME =
      Pattern.compile(
          "(\\d{4}-\\d\\d-\\d\\d)_(\\d{4}-\\d\\d-\\d\\d)_(\\d{1,15})_(days|whole)_([0-9a-f]{8})\\.jsonl\\.gz");

  /** Returns empty for a file that is no entry. */
  static Optional<CacheEntry> of(Path file) {
    Matcher name = NAME.matcher(file.getName());
    if (!name.matches()) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          new CacheEntry(
              file.getParent(),
              new DateRange(LocalDate.parse(name.group(1)), LocalDate.parse(name.group(2))),
              Instant.ofEpochMilli(Long.parseLong(name.group(3))),
              name.group(4).equals("days"),
              Long.parseLong(name.group(5), 16)));
    } catch (DateTimeParseException notADate) {
      return Optional.empty();
    }
  }

  Path file() {
    return new Path(
        folder,
        "%s_%s_%s_%s_%s.jsonl.gz"
            .formatted(
                dates.first(),
                dates.last(),
                fetchedAt.toEpochMilli(),
                divisible ? "days" : "whole",
                HexFormat.of().toHexDigits((int) checksum)));
  }
}
