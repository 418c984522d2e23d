package io.github.sparkmixpanel.cli.check;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What the reports of a check are about: a sample's two commonest events.
 *
 * @param text the first event's commonest pair of a property and a word
 */
record ReportSubject(String first, String second, Optional<Map.Entry<String, String>> text) {
  /** Takes a sample that is not empty. */
  static ReportSubject of(List<SampledEvent> sample) {
    List<String> names = commonestFirst(sample.stream().map(SampledEvent::name));
    Stream<Map.Entry<String, String>> words =
        sample.stream()
            .filter(event -> event.name().equals(names.get(0)))
            .flatMap(SampledEvent::words);
    return new ReportSubject(
        names.get(0),
        names.get(Math.min(1, names.size() - 1)),
        commonestFirst(words).stream().findFirst());
  }

  private static <T> List<T> commonestFirst(Stream<T> values) {
    return values
        .collect(groupingBy(value -> value, LinkedHashMap::new, counting()))
        .entrySet()
        .stream()
        .sorted(Map.Entry.<T, Long>comparingByValue().reversed())
        .map(Map.Entry::getKey)
        .toList();
  }
}
