package io.github.sparkmixpanel.sync.table;

import io.github.sparkmixpanel.sync.rules.DayComparison;
import io.github.sparkmixpanel.sync.rules.DayContent;
import io.github.sparkmixpanel.sync.rules.DayStatus;
import io.github.sparkmixpanel.sync.rules.SyncState;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Changes a table during one run.
 *
 * @param <A> an answer that has been downloaded, and waits to be stored
 */
public interface TableEditor<A> extends AutoCloseable {
  /** Some answers beside the table's rows of their days. */
  interface Comparison extends AutoCloseable {
    /** Leaves out the days on which neither side has rows. */
    Map<LocalDate, DayComparison> days();

    /** Changes each of these days whole or not at all, and returns what they then hold. */
    Map<LocalDate, DayContent> apply(Map<LocalDate, DayStatus> verdicts);

    @Override
    void close();
  }

  /** Returns how long an answer should wait for others, because a commit is costly. */
  Duration gatheringTime();

  /** Downloads an answer, once. Several threads may do so at the same time. */
  A stage(Answer answer);

  void discard(A staged);

  /**
   * Runs work that reads the table and then changes it by the methods below. A table without
   * transactions runs it again if another writer got in between.
   */
  <T> T inOneStep(Supplier<T> work);

  /** Saves the state, and creates the table or adds and fills the columns that it lacks. */
  void prepare(SyncState state);

  Comparison compare(List<A> answers);

  void save(SyncState state);

  @Override
  void close();
}
