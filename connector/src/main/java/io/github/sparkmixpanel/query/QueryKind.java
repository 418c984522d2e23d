package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.report.InlineReport;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Internal. The kinds of report that options can define. */
@SuppressWarnings("ImmutableEnumChecker") // A grammar has no state.
public enum QueryKind {
  INSIGHTS("Insights", new InsightsGrammar(), InsightsQuery::new),
  FUNNEL("Funnel", new FunnelGrammar(), FunnelQuery::new),
  RETENTION("Retention", new RetentionGrammar(), RetentionQuery::new),
  FLOW("Flow", new FlowGrammar(), FlowQuery::new);

  private final String title;
  private final Grammar grammar;
  private final Function<Settings, Query<?>> constructor;

  QueryKind(String title, Grammar grammar, Function<Settings, Query<?>> constructor) {
    this.title = title;
    this.grammar = grammar;
    this.constructor = constructor;
  }

  /** Returns whether the option is a chart's limit on segments. */
  public static boolean isSegmentLimit(Option<?> option) {
    return option.equals(SharedGrammar.LIMIT.option());
  }

  public List<OptionGroup> groups() {
    return Lists.map(
        settingsByTitle(),
        group -> new OptionGroup(group.getKey(), Lists.map(group.getValue(), Setting::option)));
  }

  /** Checks the options, all faults at once, and builds what they ask for. */
  public InlineReport report(Options options, LocalDate today) {
    return report(parse(options, today).settings(), today);
  }

  InlineReport report(Settings settings, LocalDate today) {
    return grammar.report(settings, today);
  }

  Query<?> parse(Options options, LocalDate today) {
    Reading reading = new Reading(this, options, today);
    Settings settings =
        Settings.read(
            reading,
            settingsByTitle().stream().flatMap(group -> group.getValue().stream()).toList());
    SharedGrammar.check(settings, reading);
    grammar.check(settings, reading);
    reading.throwIfFaulty();
    return constructor.apply(settings);
  }

  private List<Map.Entry<String, List<Setting<?>>>> settingsByTitle() {
    Map.Entry<String, List<Setting<?>>> ofAll =
        Map.entry("Reports (insights, funnel, retention and flow)", SharedGrammar.OF_ALL);
    Map.Entry<String, List<Setting<?>>> ofCharts =
        Map.entry("Charts (insights, funnel and retention)", SharedGrammar.OF_CHARTS);
    Map.Entry<String, List<Setting<?>>> own = Map.entry(title, grammar.ownSettings());
    return this == FLOW ? List.of(ofAll, own) : List.of(ofAll, ofCharts, own);
  }
}
