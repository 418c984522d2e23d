package io.github.sparkmixpanel.spark.read.cache;

import io.github.sparkmixpanel.client.export.DateRange;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiPredicate;

/**
 * Chooses the cache entry, if any, that each day is read from. No day has two, so no row comes
 * twice.
 */
final class CacheCoverage {
  /** Consecutive days that one entry serves, or that none does. */
  record Run(DateRange dates, Optional<CacheEntry> entry) {}

  private CacheCoverage() {}

  static List<Run> of(
      DateRange wanted, List<CacheEntry> entries, BiPredicate<CacheEntry, LocalDate> trusted) {
    // An entry with events outside its dates shows that the project's days begin in another zone.
    // Entries can then only be used whole.
    boolean byDay = entries.stream().allMatch(CacheEntry::divisible);
    Map<LocalDate, CacheEntry> entryByDay = new HashMap<>();
    for (CacheEntry entry :
        entries.stream().sorted(Comparator.comparing(CacheEntry::fetchedAt).reversed()).toList()) {
      List<LocalDate> free =
          entry.dates().stream()
              .filter(
                  day ->
                      wanted.contains(day)
                          && !entryByDay.containsKey(day)
                          && trusted.test(entry, day))
              .toList();
      if (byDay || free.size() == entry.dates().days()) {
        free.forEach(day -> entryByDay.put(day, entry));
      }
    }
    List<Run> runs = new ArrayList<>();
    LocalDate first = wanted.first();
    for (LocalDate day : wanted.stream().toList()) {
      CacheEntry chosen = entryByDay.get(day);
      if (day.equals(wanted.last()) || !Objects.equals(chosen, entryByDay.get(day.plusDays(1)))) {
        runs.add(new Run(new DateRange(first, day), Optional.ofNullable(chosen)));
        first = day.plusDays(1);
      }
    }
    return runs;
  }
}
