package io.github.sparkmixpanel.sandbox;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A seeded online shop. Any day is generated on demand, one visit at a time. */
public final class Shop implements EventSource, ProfileSource {
  public static final long DEFAULT_SEED = 1;
  public static final int DEFAULT_VISITS_PER_DAY = 600;

  /** A shopper may come back for this many days after signing up. */
  private static final int RETURN_DAYS = 90;

  private final long seed;
  private final int visitsPerDay;

  /** A visit yields about five events; weekends are busier than {@code visitsPerDay}. */
  public Shop(long seed, int visitsPerDay) {
    if (visitsPerDay < 1) {
      throw new IllegalArgumentException("Visits per day must be at least 1, not " + visitsPerDay);
    }
    this.seed = seed;
    this.visitsPerDay = visitsPerDay;
  }

  @Override
  public Stream<Event> on(LocalDate day) {
    return IntStream.range(0, visitsOn(day)).boxed().flatMap(number -> visit(day, number).stream());
  }

  /** Everyone who could visit today: the shoppers who signed up on the 90 days before. */
  @Override
  public Stream<Profile> asOf(LocalDate today) {
    return today
        .minusDays(RETURN_DAYS)
        .datesUntil(today)
        .flatMap(
            day ->
                IntStream.range(0, signUpsPerDay())
                    .mapToObj(number -> Shopper.of(seed, day, number).profile(day)));
  }

  private int signUpsPerDay() {
    return Math.max(1, visitsPerDay / 5);
  }

  private int visitsOn(LocalDate day) {
    boolean weekend =
        day.getDayOfWeek() == DayOfWeek.SATURDAY || day.getDayOfWeek() == DayOfWeek.SUNDAY;
    double swing = Dice.of(seed, "day", day, 0).between(90, 110) / 100.0;
    return (int) Math.ceil(visitsPerDay * swing * (weekend ? 1.3 : 1));
  }

  /** A day's first visits are its sign-ups; the rest are returns, mostly of recent shoppers. */
  private List<Event> visit(LocalDate day, int number) {
    Dice dice = Dice.of(seed, "visit", day, number);
    int signUpsPerDay = signUpsPerDay();
    if (number < signUpsPerDay) {
      return new Visit(Shopper.of(seed, day, number), day, dice).first();
    }
    LocalDate signedUp = day.minusDays(dice.between(1, dice.between(1, RETURN_DAYS)));
    return new Visit(Shopper.of(seed, signedUp, dice.between(0, signUpsPerDay - 1)), day, dice)
        .returning();
  }
}
