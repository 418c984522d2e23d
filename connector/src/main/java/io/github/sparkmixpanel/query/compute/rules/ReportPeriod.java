package io.github.sparkmixpanel.query.compute.rules;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.query.GroupBy;
import io.github.sparkmixpanel.query.compute.Breakdowns;
import io.github.sparkmixpanel.query.compute.Condition;
import io.github.sparkmixpanel.query.compute.OptionScope;
import io.github.sparkmixpanel.query.compute.ProjectCalendar;
import io.github.sparkmixpanel.query.compute.RequiredData;
import io.github.sparkmixpanel.query.compute.Timeline;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.parse.QuerySetting;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.query.parse.SharedGrammar;
import java.util.List;

/** One period of a report, with what its rules are compiled from. */
record ReportPeriod(
    QuerySettings settings, DateRange dates, ProjectCalendar calendar, RequiredData required) {
  OptionScope scope(QuerySetting<?> setting, Timeline timeline) {
    return new OptionScope(setting.option().name(), calendar, timeline, required);
  }

  Condition where(Timeline timeline) {
    return scope(SharedGrammar.WHERE, timeline).allOf(settings.get(SharedGrammar.WHERE));
  }

  Breakdowns breakdowns(QuerySetting<List<GroupBy>> setting, Timeline timeline) {
    return new Breakdowns(settings.get(setting), scope(setting, timeline));
  }

  boolean isDetail() {
    return EngineGrammar.isDetail(settings);
  }
}
