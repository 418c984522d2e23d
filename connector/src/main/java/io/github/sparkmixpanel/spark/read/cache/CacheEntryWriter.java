package io.github.sparkmixpanel.spark.read.cache;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.client.export.DownloadListener;
import io.github.sparkmixpanel.client.export.EventStream;
import io.github.sparkmixpanel.client.export.ExportDecoding;
import io.github.sparkmixpanel.client.export.ExportedEvent;
import io.github.sparkmixpanel.client.export.SavedExport;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.support.io.Gunzip;
import io.github.sparkmixpanel.support.io.ScratchFile;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.zip.GZIPOutputStream;

/** Keeps one download once it is whole. A failure to keep it costs no row, so it only warns. */
final class CacheEntryWriter implements DownloadListener {
  private static final ExportDecoding STRICT =
      new ExportDecoding(EventOptions.MalformedLines.FAIL, List.of());

  private final ExportCache cache;
  private final CacheKey key;
  private final DateRange dates;
  private final RequestContext context;
  private final Instant fetchedAt = Instant.now();
  private boolean divisible = true;

  CacheEntryWriter(ExportCache cache, CacheKey key, DateRange dates, RequestContext context) {
    this.cache = cache;
    this.key = key;
    this.dates = dates;
    this.context = context;
  }

  @Override
  public void onEvent(ExportedEvent event) {
    divisible &= dates.contains(dayOf(event));
  }

  @Override
  public void onComplete(ScratchFile body, long skippedLines) {
    LocalDate firstOpen = cache.freshness().firstOpenDay(fetchedAt);
    try {
      CacheStore store = cache.store();
      if (divisible
          && skippedLines == 0
          && dates.contains(firstOpen)
          && firstOpen.isAfter(dates.first())) {
        // Days that can still get late events will soon be downloaded again. Store them in an entry
        // of their own, which can then be deleted.
        for (DateRange part :
            List.of(
                new DateRange(dates.first(), firstOpen.minusDays(1)),
                new DateRange(firstOpen, dates.last()))) {
          store.put(
              key, part, fetchedAt, true, out -> gzip(out, lines -> writeDays(body, part, lines)));
        }
      } else {
        store.put(key, dates, fetchedAt, divisible, out -> writeWhole(body, out));
      }
      store.tidy(key, fetchedAt);
    } catch (IOException e) {
      context.warn("The export of %s could not be kept in cache_dir: %s".formatted(dates, e));
    }
  }

  private static void writeWhole(ScratchFile body, OutputStream out) throws IOException {
    if (Gunzip.startsGzip(body.replay().read())) {
      body.replay().transferTo(out);
    } else {
      gzip(out, lines -> body.replay().transferTo(lines));
    }
  }

  private void writeDays(ScratchFile body, DateRange days, OutputStream out) throws IOException {
    try (EventStream events = SavedExport.ofSpool(body, STRICT, "The export of " + dates)) {
      for (ExportedEvent event = events.next(); event != null; event = events.next()) {
        if (days.contains(dayOf(event))) {
          out.write(
              ("{\"event\":"
                      + event.name().json()
                      + ",\"properties\":"
                      + event.properties().json()
                      + "}\n")
                  .getBytes(UTF_8));
        }
      }
    }
  }

  private static void gzip(OutputStream out, CacheStore.Content lines) throws IOException {
    try (OutputStream compressed =
        new BufferedOutputStream(new GZIPOutputStream(out, 64 << 10), 64 << 10)) {
      lines.writeTo(compressed);
    }
  }

  private LocalDate dayOf(ExportedEvent event) {
    return event.time().date(cache.freshness().zone());
  }
}
