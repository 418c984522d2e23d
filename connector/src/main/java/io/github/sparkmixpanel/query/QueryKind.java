package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.client.report.InlineReport;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.query.encode.FlowEncoder;
import io.github.sparkmixpanel.query.encode.FunnelEncoder;
import io.github.sparkmixpanel.query.encode.InsightsEncoder;
import io.github.sparkmixpanel.query.encode.RetentionEncoder;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.parse.FaultCollector;
import io.github.sparkmixpanel.query.parse.FlowGrammar;
import io.github.sparkmixpanel.query.parse.FunnelGrammar;
import io.github.sparkmixpanel.query.parse.InsightsGrammar;
import io.github.sparkmixpanel.query.parse.QuerySetting;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.query.parse.ReportGrammar;
import io.github.sparkmixpanel.query.parse.RetentionGrammar;
import io.github.sparkmixpanel.query.parse.SessionsGrammar;
import io.github.sparkmixpanel.query.parse.SharedGrammar;
import io.github.sparkmixpanel.support.Internal;
import io.github.sparkmixpanel.support.Lists;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The kinds of report that options can define. */
@SuppressWarnings("ImmutableEnumChecker") // A grammar has no state.
@Internal
public enum QueryKind {
  INSIGHTS("Insights", new InsightsGrammar(), InsightsQuery::new),
  FUNNEL("Funnel", new FunnelGrammar(), FunnelQuery::new),
  RETENTION("Retention", new RetentionGrammar(), RetentionQuery::new),
  FLOW("Flow", new FlowGrammar(), FlowQuery::new),
  SESSIONS("Sessions", new SessionsGrammar(), SessionsQuery::new);

  private final String title;
  private final ReportGrammar grammar;
  private final Function<QuerySettings, Query<?>> constructor;

  QueryKind(String title, ReportGrammar grammar, Function<QuerySettings, Query<?>> constructor) {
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
        group ->
            new OptionGroup(group.getKey(), Lists.map(group.getValue(), QuerySetting::option)));
  }

  /** Checks the options, all faults at once, and builds what they ask for. */
  public InlineReport report(Options options, LocalDate today) {
    return forMixpanel(parse(options, today).settings(), today);
  }

  /** Fails for what only Spark computes, which a saved report would silently lack. */
  InlineReport forMixpanel(QuerySettings settings, LocalDate today) {
    return report(parse(EngineGrammar.forMixpanel(settings).toOptions(), today).settings(), today);
  }

  public Query<?> parse(Map<String, String> options, LocalDate today) {
    return parse(Options.of(OptionGroup.flatten(groups().stream()), options, Map.of()), today);
  }

  public InlineReport report(QuerySettings settings, LocalDate today) {
    return switch (this) {
      case INSIGHTS -> InsightsEncoder.report(settings, today);
      case FUNNEL -> FunnelEncoder.report(settings, today);
      case RETENTION -> RetentionEncoder.report(settings, today);
      case FLOW -> FlowEncoder.report(settings, today);
      case SESSIONS -> throw new ConfigException("Mixpanel has no report that lists sessions.");
    };
  }

  public Query<?> parse(Options options, LocalDate today) {
    FaultCollector faults = new FaultCollector(this, options, today);
    QuerySettings settings =
        grammar.withDefaults(
            QuerySettings.read(
                faults,
                settingsByTitle().stream().flatMap(group -> group.getValue().stream()).toList()));
    SharedGrammar.check(settings, faults);
    grammar.check(settings, faults);
    EngineGrammar.check(settings, faults);
    faults.throwIfFaulty();
    return constructor.apply(settings);
  }

  private List<Map.Entry<String, List<QuerySetting<?>>>> settingsByTitle() {
    Map.Entry<String, List<QuerySetting<?>>> ofAll =
        Map.entry("Reports (insights, funnel, retention and flow)", SharedGrammar.OF_ALL);
    Map.Entry<String, List<QuerySetting<?>>> ofCharts =
        Map.entry("Charts (insights, funnel and retention)", SharedGrammar.OF_CHARTS);
    Map.Entry<String, List<QuerySetting<?>>> own = Map.entry(title, grammar.ownSettings());
    Map.Entry<String, List<QuerySetting<?>>> ofEngine =
        Map.entry("Reports that Spark computes", EngineGrammar.ALL);
    return switch (this) {
      case SESSIONS -> List.of(own);
      case FLOW -> List.of(ofAll, own, ofEngine);
      default -> List.of(ofAll, ofCharts, own, ofEngine);
    };
  }
}
