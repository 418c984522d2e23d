package io.github.sparkmixpanel.sandbox.report;

import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gathers one number of an Insights report from the events that belong to it. */
sealed interface RunningTotal {
  void add(Occurrence event);

  /** Null where there is no answer, as for the average of nothing. */
  @Nullable Double value();

  /** Counts events. */
  final class Events implements RunningTotal {
    private long count;

    @Override
    public void add(Occurrence event) {
      count++;
    }

    @Override
    public Double value() {
      return (double) count;
    }
  }

  /** Counts users. */
  final class Users implements RunningTotal {
    private final Set<String> users = new HashSet<>();

    @Override
    public void add(Occurrence event) {
      users.add(event.user());
    }

    @Override
    public Double value() {
      return (double) users.size();
    }
  }

  /** Aggregates a property over the events where it is a number. */
  final class Numbers implements RunningTotal {
    private final ReportProperty property;
    private final Aggregate aggregate;
    private final DoubleSummaryStatistics numbers = new DoubleSummaryStatistics();

    Numbers(ReportProperty property, Aggregate aggregate) {
      this.property = property;
      this.aggregate = aggregate;
    }

    @Override
    public void add(Occurrence event) {
      property.number(event).ifPresent(number -> numbers.accept(number.doubleValue()));
    }

    @Override
    public @Nullable Double value() {
      if (numbers.getCount() == 0 && aggregate != Aggregate.TOTAL) {
        return null;
      }
      return switch (aggregate) {
        case TOTAL -> numbers.getSum();
        case AVERAGE -> numbers.getAverage();
        case MIN -> numbers.getMin();
        case MAX -> numbers.getMax();
      };
    }
  }
}
