package io.github.sparkmixpanel.query;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Builds valid queries through the public factories alone, using every feature now and then. */
public final class RandomQueries {
  private static final List<String> NAMES =
      List.of(
          "Login",
          "a, b",
          "[Auto] View",
          "{odd}",
          " padded ",
          "say \"hi\"",
          "a\\b",
          "選択 🛒",
          "$os",
          "7");

  private final Random random;

  public RandomQueries(long seed) {
    random = new Random(seed);
  }

  public Query<?> query() {
    return this.<Query<?>>either(this::insights, this::funnel, this::retention, this::flow);
  }

  private InsightsQuery insights() {
    InsightsQuery query =
        InsightsQuery.of(name(), name()).metrics(some(this::metric, Metric[]::new));
    return sometimes(
        chart(query).groupBy(some(this::groupBy, GroupBy[]::new)),
        q -> either(() -> q.math(MathType.P90, name()), () -> q.percentile(99.9, name())),
        q -> q.math(MathType.AVERAGE, name()).perUser(any(PerUser.class)),
        q -> q.formula("B / A", name()).metrics(Formula.of("A")),
        q -> either(() -> q.rolling(7), q::cumulative),
        q -> q.mode(any(InsightsQuery.Mode.class)),
        q -> q.groupBy(GroupBy.frequency(name()).buckets(2, 1, 9).label(name())),
        q -> q.where(frequency()));
  }

  private FunnelQuery funnel() {
    return sometimes(
        chart(FunnelQuery.of(step(), step(), step())).groupBy(some(this::groupBy, GroupBy[]::new)),
        q -> q.conversionWindow(2, pick(Unit.range(Unit.SECOND, Unit.MONTH))),
        q -> q.order(any(FunnelQuery.Order.class)),
        q -> q.math(FunnelQuery.Measure.MEDIAN, name()),
        q -> q.excluding(Exclusion.of(name()), Exclusion.of(name()).fromStep(1).toStep(2)),
        q -> q.holdingConstant(HoldingConstant.of(name()), HoldingConstant.ofUser(name())),
        q -> q.reentry(any(FunnelQuery.Reentry.class)),
        q -> q.mode(any(FunnelQuery.Mode.class)));
  }

  private RetentionQuery retention() {
    return sometimes(
        chart(
            RetentionQuery.of(
                RetentionEvent.of(name()).where(filters()),
                RetentionEvent.of(name()).whereAny(filters()))),
        q -> q.groupBy(name(), name()),
        q -> q.retentionUnit(Unit.MONTH).bucketSizes(1, 7, 30),
        q -> q.alignment(any(RetentionQuery.Alignment.class)),
        q -> q.math(any(RetentionQuery.Measure.class)),
        q -> q.unbounded(any(RetentionQuery.Unbounded.class)).cumulative(),
        q -> q.mode(any(RetentionQuery.Mode.class)));
  }

  private FlowQuery flow() {
    FlowStep anchor =
        sometimes(
            either(FlowStep::sessionStart, FlowStep::sessionEnd, () -> FlowStep.of(name())),
            s -> s.whereAny(simple(Filter.on(name())), simple(Filter.onUser(name()))),
            s -> s.forward(5).reverse(0).label(name()));
    return sometimes(
        scope(FlowQuery.of(anchor, FlowStep.of(name()))),
        q -> q.where(Filter.notInCohort(cohort()), test(Filter.on(name()))),
        q -> q.forward(0).reverse(2),
        q -> q.conversionWindow(1, Unit.SESSION).countType(any(FlowQuery.CountType.class)),
        q -> q.cardinality(50).collapseRepeated(),
        q -> q.hiding(name(), name()).excluding(name()),
        q -> q.segments(groupBy()),
        q -> q.mode(any(FlowQuery.Mode.class)));
  }

  private <Q extends Query<Q>> Q scope(Q query) {
    return sometimes(
        query,
        q ->
            either(
                () -> q.last(1 + random.nextInt(9), pick(Unit.range(Unit.DAY, Unit.YEAR))),
                () -> q.from(day()),
                () -> q.from(day()).to(day().plusYears(1))),
        q -> q.dataGroup(pick(List.of(1L << 40, -7L, Long.MIN_VALUE))));
  }

  private <Q extends ChartQuery<Q>> Q chart(Q query) {
    return sometimes(
        scope(query).where(filters()),
        q -> q.unit(pick(Unit.range(Unit.DAY, Unit.MONTH))),
        q -> q.limit(1 + random.nextInt(50_000)),
        q -> q.where("`a b` IN ('x', 'y') AND user.age >= 18.50"),
        q ->
            q.compareWith(
                either(
                    () -> TimeComparison.previous(Unit.YEAR),
                    () -> TimeComparison.startingOn(day()),
                    () -> TimeComparison.endingOn(day()))));
  }

  private Metric metric() {
    if (random.nextInt(4) == 0) {
      return Metric.cohortSize(Cohort.saved(5).named(name()));
    }
    return sometimes(
        Metric.of(name()),
        m -> m.math(MathType.MAX).property(property()).perUser(any(PerUser.class)),
        m -> m.property(name()).percentile(95),
        m ->
            either(
                () -> m.where(filters()), () -> m.whereAny(filters()), () -> m.where("a = 1 OR b")),
        m -> m.segmentMethod(any(EventMetric.SegmentMethod.class)));
  }

  private FunnelStep step() {
    return sometimes(
        FunnelStep.of(name()),
        s -> either(() -> s.where(filters()), () -> s.whereAny(filters())),
        s -> s.label(name()),
        s -> s.order(any(FunnelQuery.Order.class)));
  }

  private Filter[] filters() {
    return some(
        () ->
            either(
                () -> test(Filter.on(property())),
                () -> test(Filter.onUser(property())),
                () -> Filter.inCohort(cohort()),
                () -> Filter.on(name()).anyItem(test(Filter.on(name()))),
                () -> Filter.onUser(name()).everyItem(test(Filter.onUser(name())))),
        Filter[]::new);
  }

  /** The tests that every place accepts. */
  private Filter simple(FilterSubject on) {
    return either(
        () -> on.equalTo(name(), ""),
        () -> on.notEqualTo(name()),
        () -> on.contains(name()),
        () -> on.notContains(name()),
        () -> on.greaterThan(number()),
        () -> on.lessThan(number()),
        () -> on.between(-1e30, number()),
        on::isSet,
        on::isNotSet);
  }

  private Filter test(FilterSubject on) {
    return either(
        () -> simple(on),
        () ->
            either(() -> on.startsWith(name()), () -> on.endsWith(name()), on::isTrue, on::isFalse),
        () ->
            either(
                () -> on.atLeast(number()), () -> on.atMost(number()), () -> on.notBetween(1, 2)),
        () ->
            either(
                () -> on.on(day()),
                () -> on.notOn(day()),
                () -> on.before(day()),
                () -> on.since(day())),
        () -> on.between(day(), day().plusYears(1)),
        () -> on.notBetween(day(), day().plusYears(1)),
        () -> on.inTheLast(3, Unit.HOUR),
        () -> either(() -> on.notInTheLast(3, Unit.WEEK), () -> on.inTheNext(1, Unit.MONTH)));
  }

  private Filter frequency() {
    return sometimes(
        Filter.frequency(name()),
        f ->
            either(
                () -> f.atLeast(2),
                () -> f.atMost(2),
                () -> f.exactly(0),
                () -> f.moreThan(1),
                () -> f.fewerThan(9)),
        f -> f.within(2, Unit.WEEK),
        f -> f.where(filters()).label(name()));
  }

  private GroupBy groupBy() {
    return either(
        () -> GroupBy.property(property()).type(pick(PropertyType.scalars())),
        () -> GroupBy.property(property()).buckets(2.5),
        () -> GroupBy.property(name()).buckets(10, -5, 100.5),
        () -> GroupBy.listItem(name(), name(), pick(PropertyType.scalars())),
        () -> GroupBy.cohort(cohort()),
        () -> GroupBy.cohortMembers(cohort()));
  }

  private Property property() {
    return either(
        () -> Property.named(name()),
        () -> Property.saved(1L << 33),
        () ->
            sometimes(
                Property.formula("A *\n B").input("A", name(), any(PropertyType.class)),
                p -> p.userInput("B", name(), PropertyType.NUMBER),
                p -> p.type(pick(PropertyType.scalars())),
                p -> p.resourceType(ResourceType.PEOPLE)));
  }

  private Cohort cohort() {
    return sometimes(
        either(() -> Cohort.saved(9), () -> Cohort.of(definition())), c -> c.named(name()));
  }

  private CohortDefinition definition() {
    return random.nextBoolean()
        ? CohortDefinition.allOf(criterion(), criterion())
        : CohortDefinition.anyOf(criterion());
  }

  private CohortCriterion criterion() {
    return either(
        this::definition,
        () ->
            sometimes(
                CohortCriterion.didEvent(name()).within(3, pick(Unit.range(Unit.DAY, Unit.MONTH))),
                d -> d.atMost(4).where(simple(Filter.on(property()))),
                d -> d.aggregate(any(DidEvent.Aggregation.class), name()).atLeast(9.5)),
        () -> CohortCriterion.didNotDoEvent(name()).between(day(), day().plusYears(1)),
        () -> CohortCriterion.hasProperty(name(), name()).test(any(HasProperty.Test.class)),
        () -> CohortCriterion.hasProperty(name(), number()).type(any(PropertyType.class)),
        () -> CohortCriterion.hasProperty(name(), true),
        () ->
            either(
                () -> CohortCriterion.propertyIsSet(name()),
                () -> CohortCriterion.propertyIsNotSet(name())),
        () -> either(() -> CohortCriterion.inCohort(3), () -> CohortCriterion.notInCohort(4)));
  }

  private String name() {
    return pick(NAMES);
  }

  private Number number() {
    return pick(List.of(0, -7, 50.0, 9.99, 1e21, 1e-7, Long.MAX_VALUE, new BigDecimal("1.500")));
  }

  private LocalDate day() {
    return LocalDate.ofYearDay(2024, 1 + random.nextInt(360));
  }

  private <E extends Enum<E>> E any(Class<E> choices) {
    return pick(List.of(choices.getEnumConstants()));
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  @SafeVarargs
  private <T> T either(Supplier<? extends T>... choices) {
    return choices[random.nextInt(choices.length)].get();
  }

  private <T> T[] some(Supplier<T> item, IntFunction<T[]> array) {
    return Stream.generate(item).limit(random.nextInt(3)).toArray(array);
  }

  @SafeVarargs
  private <T> T sometimes(T start, UnaryOperator<T>... changes) {
    T value = start;
    for (UnaryOperator<T> change : changes) {
      value = random.nextBoolean() ? change.apply(value) : value;
    }
    return value;
  }
}
