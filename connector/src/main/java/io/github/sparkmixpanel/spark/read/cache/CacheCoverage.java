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

/** Says of each day which entry, if any, serves it. No day has two, so no row comes twice. */
final class CacheCoverage {
  /** Consecutive days that one entry serves, or that none does. */
  record Run(DateRange dates, Optional<CacheEntry> entry) {}

  private CacheCoverage() {}

  static List<Run> of(
      DateRange wanted, List<CacheEntry> entries, BiPredicate<CacheEntry, LocalDate> trusted) {
    // One entry whose times stray outside its dates shows that the project's days are cut
    // elsewhere.
    boolean byDay = entries.stream().allMatch(CacheEntry::divisible);
    Map<LocalDate, CacheEntry> servers = new HashMap<>();
    for (CacheEntry entry :
        entries.stream().sorted(Comparator.comparing(CacheEntry::fetchedAt).reversed()).toList()) {
      List<LocalDate> free =
          entry.dates().stream()
              .filter(
                  day ->
                      wanted.contains(day) && !servers.containsKey(day) && trusted.test(entry, day))
              .toList();
      if (byDay || free.size() == entry.dates().days()) {
        free.forEach(day -> servers.put(day, entry));
      }
    }
    List<Run> runs = new ArrayList<>();
    LocalDate first = wanted.first();
    for (LocalDate day : wanted.stream().toList()) {
      CacheEntry server = servers.get(day);
      if (day.equals(wanted.last()) || !Objects.equals(server, servers.get(day.plusDays(1)))) {
        runs.add(new Run(new DateRange(first, day), Optional.ofNullable(server)));
        first = day.plusDays(1);
      }
    }
    return runs;
  }
}
