package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.query.parse.RetentionGrammar;
import java.util.stream.IntStream;

/**
 * How many users come back after a first event.
 *
 * <pre>{@code
 * RetentionQuery.of("Sign Up", "Login").retentionUnit(Unit.DAY).bucketSizes(1, 7, 30).last(90)
 * }</pre>
 */
public final class RetentionQuery extends ChartQuery<RetentionQuery> {
  /** The chart that is asked for. */
  public enum Mode {
    CURVE,
    TRENDS,
    TABLE
  }

  /** Whether buckets start at each user's first event, or with the calendar. */
  public enum Alignment {
    BIRTH,
    INTERVAL_START
  }

  /** What a retention report measures. */
  public enum Measure {
    RETENTION_RATE,
    UNIQUE,
    TOTAL,
    AVERAGE
  }

  /** Whether a return also counts in earlier or later buckets. */
  public enum Unbounded {
    NONE,
    CARRY_BACK,
    CARRY_FORWARD,
    CONSECUTIVE_FORWARD
  }

  RetentionQuery(QuerySettings settings) {
    super(settings);
  }

  public static RetentionQuery of(String bornEvent, String returnEvent) {
    return of(RetentionEvent.of(bornEvent), RetentionEvent.of(returnEvent));
  }

  public static RetentionQuery of(RetentionEvent bornEvent, RetentionEvent returnEvent) {
    return new RetentionQuery(QuerySettings.NONE)
        .with(RetentionGrammar.BORN_EVENT, bornEvent)
        .with(RetentionGrammar.RETURN_EVENT, returnEvent);
  }

  /** Sets the width of each bucket. */
  public RetentionQuery retentionUnit(Unit unit) {
    return with(RetentionGrammar.RETENTION_UNIT, unit);
  }

  public RetentionQuery alignment(Alignment alignment) {
    return with(RetentionGrammar.ALIGNMENT, alignment);
  }

  public RetentionQuery bucketSizes(int... sizes) {
    return plus(RetentionGrammar.BUCKET_SIZES, IntStream.of(sizes).boxed().toList());
  }

  public RetentionQuery math(Measure math) {
    return with(RetentionGrammar.MATH, math);
  }

  public RetentionQuery unbounded(Unbounded unbounded) {
    return with(RetentionGrammar.UNBOUNDED_MODE, unbounded);
  }

  public RetentionQuery cumulative() {
    return with(RetentionGrammar.CUMULATIVE, true);
  }

  public RetentionQuery mode(Mode mode) {
    return with(RetentionGrammar.MODE, mode);
  }

  /** Has Spark give a row for each retained user and bucket, in place of the totals. */
  public RetentionQuery detailOfUsers() {
    return with(EngineGrammar.DETAIL, EngineGrammar.Detail.USERS);
  }

  @Override
  QueryKind kind() {
    return QueryKind.RETENTION;
  }

  @Override
  RetentionQuery copy(QuerySettings changed) {
    return new RetentionQuery(changed);
  }
}
