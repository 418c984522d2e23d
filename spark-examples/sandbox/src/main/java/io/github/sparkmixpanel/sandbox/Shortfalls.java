package io.github.sparkmixpanel.sandbox;

import java.time.LocalDate;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;

/** The ways in which an answer gives less than the project holds. */
final class Shortfalls {
  private int historyDays = Integer.MAX_VALUE;
  private int shortAnswers;
  private int keptPercent;

  synchronized void limitHistory(int days) {
    historyDays = days;
  }

  synchronized void answerShort(int answers, int percent) {
    shortAnswers = answers;
    keptPercent = percent;
  }

  synchronized void requireWithinHistory(LocalDate from, LocalDate today) {
    if (from.isBefore(today.minusDays(historyDays))) {
      throw new Refusal(403, "Date range exceeds " + historyDays + " days into the past");
    }
  }

  /** Returns the test of which rows the next answer keeps. It spreads them evenly. */
  synchronized <T> Predicate<T> ofNextAnswer() {
    if (shortAnswers == 0) {
      return row -> true;
    }
    shortAnswers--;
    long percent = keptPercent;
    AtomicLong seen = new AtomicLong();
    return row -> seen.getAndIncrement() * percent % 100 < percent;
  }
}
