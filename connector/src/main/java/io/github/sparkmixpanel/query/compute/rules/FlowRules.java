package io.github.sparkmixpanel.query.compute.rules;

import io.github.sparkmixpanel.query.FlowQuery;
import io.github.sparkmixpanel.query.Unit;
import io.github.sparkmixpanel.query.compute.Breakdowns;
import io.github.sparkmixpanel.query.compute.Cell;
import io.github.sparkmixpanel.query.compute.Condition;
import io.github.sparkmixpanel.query.compute.OptionScope;
import io.github.sparkmixpanel.query.compute.ProjectCalendar;
import io.github.sparkmixpanel.query.compute.ReportRules;
import io.github.sparkmixpanel.query.compute.Results;
import io.github.sparkmixpanel.query.compute.Sessions;
import io.github.sparkmixpanel.query.compute.Tally;
import io.github.sparkmixpanel.query.compute.Timeline;
import io.github.sparkmixpanel.query.compute.UserEvent;
import io.github.sparkmixpanel.query.compute.UserRules;
import io.github.sparkmixpanel.query.compute.UserState;
import io.github.sparkmixpanel.query.parse.FlowGrammar;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.support.Lists;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A flow. Its cells count paths: the labels of each are its segment and then its nodes. */
public final class FlowRules implements ReportRules {
  /** No step looks further back. */
  private static final int TRAIL = 5;

  private final Timeline timeline;
  private final FlowShape shape;
  private final FlowQuery.CountType countType;
  private final boolean endsWithSession;
  private final long windowMillis;
  private final Set<String> hidden;
  private final Set<String> exclusions;
  private final boolean collapsesRepeats;
  private final int cardinality;
  private final Condition where;
  private final Breakdowns breakdowns;
  private final FlowRows rows;

  FlowRules(ReportPeriod period) {
    QuerySettings settings = period.settings();
    timeline = Timeline.whole(period.dates(), period.calendar());
    OptionScope scope = period.scope(FlowGrammar.EVENT, timeline);
    shape = new FlowShape(settings, scope);
    countType = settings.get(FlowGrammar.COUNT_TYPE);
    Unit unit = settings.get(FlowGrammar.WINDOW_UNIT);
    endsWithSession = unit == Unit.SESSION;
    windowMillis =
        endsWithSession
            ? Long.MAX_VALUE
            : ProjectCalendar.millis(settings.get(FlowGrammar.WINDOW_LENGTH), unit);
    hidden = Set.copyOf(settings.get(FlowGrammar.HIDDEN_EVENTS));
    exclusions = Set.copyOf(settings.get(FlowGrammar.EXCLUSIONS));
    hidden.forEach(scope.in(FlowGrammar.HIDDEN_EVENTS)::named);
    exclusions.forEach(scope.in(FlowGrammar.EXCLUSIONS)::named);
    collapsesRepeats = settings.get(FlowGrammar.COLLAPSE_REPEATED);
    cardinality = settings.get(FlowGrammar.CARDINALITY);
    where = period.where(timeline);
    breakdowns = period.breakdowns(FlowGrammar.SEGMENTS, timeline);
    rows = new FlowRows(shape, settings.get(FlowGrammar.MODE), breakdowns.size());
    if (endsWithSession) {
      scope.useSessions();
    }
    scope.read(timeline.start(), timeline.end(), List.of());
  }

  @Override
  public UserRules forUser(UserState user, Results results) {
    return new Paths(user, results);
  }

  @Override
  public Stream<List<@Nullable Object>> rows(List<String> segment, Map<Cell, Tally> cells) {
    return rows.of(cells);
  }

  /** Returns how often each event is at each place. The keys are for {@link #commonest}. */
  public Map<String, Long> eventCounts(Map<Cell, Tally> paths) {
    Map<String, Long> counts = new HashMap<>();
    paths.forEach(
        (path, tally) ->
            IntStream.range(0, path.labels().size())
                .filter(i -> isEvent(path, i))
                .forEach(i -> counts.merge(keyOf(path, i), tally.count(), Long::sum)));
    return counts;
  }

  /** Keeps each place's commonest events. Ties go by name. */
  public Set<String> commonest(Map<String, Long> eventCounts) {
    Map<String, Integer> taken = new HashMap<>();
    Set<String> kept = new HashSet<>();
    eventCounts.entrySet().stream()
        .sorted(
            Map.Entry.<String, Long>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .forEachOrdered(
            key -> {
              if (taken.merge(key.substring(0, key.indexOf(' ')), 1, Integer::sum) <= cardinality) {
                kept.add(key);
              }
            });
    return kept;
  }

  /** Merges all other events into one node at each place. */
  public Map<Cell, Tally> keeping(Set<String> commonest, Map<Cell, Tally> paths) {
    Map<Cell, Tally> merged = new HashMap<>();
    paths.forEach(
        (path, tally) -> {
          List<String> labels =
              IntStream.range(0, path.labels().size())
                  .mapToObj(
                      i ->
                          isEvent(path, i) && !commonest.contains(keyOf(path, i))
                              ? FlowShape.UNCOMMON
                              : path.labels().get(i))
                  .toList();
          merged.merge(new Cell(0, 0, labels), tally, Tally::merge);
        });
    return merged;
  }

  private boolean isEvent(Cell path, int position) {
    return position >= breakdowns.size()
        && path.labels().get(position).indexOf(FlowShape.EVENT) == 0;
  }

  private static String keyOf(Cell path, int position) {
    return position + " " + path.labels().get(position);
  }

  private final class Paths implements UserRules {
    private final UserState user;
    private final Results results;
    private final List<String> trail = new ArrayList<>();

    /** All but the last have only their forward steps to fill. */
    private final List<FlowPath> open = new ArrayList<>();

    private boolean hasEntered;
    private int session;

    Paths(UserState user, Results results) {
      this.user = user;
      this.results = results;
    }

    @Override
    public void accept(UserEvent event) {
      if (user.isAnonymous() || !timeline.contains(event.time())) {
        return;
      }
      if (endsWithSession && event.session() != session) {
        startSession(event.session());
      }
      endIf(path -> !path.hasAllAnchors() && event.time() - path.entry().time() >= windowMillis);
      boolean enters =
          mayEnter()
              && shape.anchors().get(0).event().matches(user, event)
              && where.test(user, event);
      boolean isAnchor = enters || open.stream().anyMatch(path -> path.awaits(user, event));
      if (!isAnchor && exclusions.contains(event.name())) {
        endIf(path -> true);
      }
      if (isAnchor || isShown(event.name())) {
        follow(event, enters);
      }
    }

    @Override
    public void finish() {
      endIf(path -> true);
    }

    private void startSession(int next) {
      session = next;
      endIf(path -> true);
      trail.clear();
      hasEntered &= countType != FlowQuery.CountType.SESSION;
    }

    /** Totals restart after the last anchor or, if there is only one, after its forward steps. */
    private boolean mayEnter() {
      if (countType != FlowQuery.CountType.TOTAL) {
        return !hasEntered;
      }
      return open.isEmpty()
          || (shape.anchors().size() > 1 && open.get(open.size() - 1).hasAllAnchors());
    }

    private boolean isShown(String name) {
      boolean repeats =
          collapsesRepeats && !trail.isEmpty() && trail.get(trail.size() - 1).equals(name);
      return !repeats && !hidden.contains(name) && !Sessions.isVirtual(name);
    }

    private void follow(UserEvent event, boolean enters) {
      for (FlowPath path : open) {
        if (path.awaits(user, event)) {
          path.reachAnchor(trail);
        } else {
          path.addStep(event.name());
        }
      }
      if (enters) {
        hasEntered = true;
        open.add(new FlowPath(shape, event, trail));
      }
      endIf(FlowPath::isComplete);
      trail.add(event.name());
      if (trail.size() > TRAIL) {
        trail.remove(0);
      }
    }

    private void endIf(Predicate<FlowPath> isOver) {
      for (Iterator<FlowPath> each = open.iterator(); each.hasNext(); ) {
        FlowPath path = each.next();
        if (isOver.test(path)) {
          each.remove();
          List<String> nodes = path.end();
          for (List<String> segment :
              breakdowns.distinctSegmentsOf(user, path.entry().properties(), path.entry().time())) {
            results.tally(List.of(), new Cell(0, 0, Lists.plus(segment, nodes))).add(1);
          }
        }
      }
    }
  }
}
