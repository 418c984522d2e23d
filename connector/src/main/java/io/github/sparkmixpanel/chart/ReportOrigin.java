package io.github.sparkmixpanel.chart;

import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Where a report's rows came from, for someone who receives its page.
 *
 * @param data such as {@code project 12345} or {@code the table events}
 * @param engine who computed it, such as {@code Mixpanel}
 * @param time when it was asked for
 */
public record ReportOrigin(String data, String engine, Instant time, List<String> warnings) {
  /** The supplier is asked only if the rows are a project's. */
  public static ReportOrigin of(
      Query<?> query,
      Map<String, String> options,
      Supplier<Optional<Long>> project,
      Instant time,
      List<String> warnings) {
    String data =
        query
            .settings()
            .find(EngineGrammar.SOURCE)
            .map("the table "::concat)
            .or(
                () ->
                    options.keySet().stream()
                        .filter(EventOptions.FILES::answersTo)
                        .findAny()
                        .map(any -> "saved files"))
            .orElseGet(() -> project.get().map(id -> "project " + id).orElse("the project"));
    return new ReportOrigin(
        data,
        EngineGrammar.isComputed(query.settings()) ? "spark-mixpanel" : "Mixpanel",
        time,
        warnings);
  }

  public String sentence() {
    return "Computed by %s from %s, on %s UTC".formatted(engine, data, ReadableTable.text(time));
  }
}
