package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps users by how often they did an event, within each {@code unit} of the report. Insights
 * only. Start with {@link Filter#frequency}.
 */
public record FrequencyFilter(
    String event,
    @Internal Count count,
    @Internal @Nullable Span lookback,
    List<Filter> filters,
    @Nullable String label)
    implements Filter {
  public FrequencyFilter atLeast(int times) {
    return with(Count.Test.AT_LEAST, times);
  }

  public FrequencyFilter atMost(int times) {
    return with(Count.Test.AT_MOST, times);
  }

  public FrequencyFilter exactly(int times) {
    return with(Count.Test.EXACTLY, times);
  }

  public FrequencyFilter moreThan(int times) {
    return with(Count.Test.MORE_THAN, times);
  }

  public FrequencyFilter fewerThan(int times) {
    return with(Count.Test.FEWER_THAN, times);
  }

  /** Sets a look-back in days, weeks or months. Mixpanel reports seeing no effect from it. */
  public FrequencyFilter within(int length, Unit unit) {
    return new FrequencyFilter(event, count, new Span(length, unit), filters, label);
  }

  /** Counts only the events that pass these filters. */
  public FrequencyFilter where(Filter... more) {
    return new FrequencyFilter(event, count, lookback, Lists.plus(filters, List.of(more)), label);
  }

  public FrequencyFilter label(String newLabel) {
    return new FrequencyFilter(event, count, lookback, filters, newLabel);
  }

  private FrequencyFilter with(Count.Test test, int times) {
    return new FrequencyFilter(event, Count.of(test, times), lookback, filters, label);
  }
}
