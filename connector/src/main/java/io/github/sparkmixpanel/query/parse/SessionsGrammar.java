package io.github.sparkmixpanel.query.parse;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.query.Engine;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;

/** The options of a list of sessions, which only Spark's engine gives. */
public final class SessionsGrammar implements ReportGrammar {
  @Override
  public List<QuerySetting<?>> ownSettings() {
    return Lists.plus(
        List.of(SharedGrammar.LAST, SharedGrammar.FROM_DATE, SharedGrammar.TO_DATE),
        EngineGrammar.OF_SESSIONS);
  }

  @Override
  public QuerySettings withDefaults(QuerySettings given) {
    return given.with(EngineGrammar.ENGINE, given.find(EngineGrammar.ENGINE).orElse(Engine.SPARK));
  }

  @Override
  public void check(QuerySettings settings, FaultCollector faults) {
    faults
        .valueOf(EngineGrammar.ENGINE)
        .require(
            EngineGrammar.isComputed(settings),
            Code.UNSUPPORTED,
            "Mixpanel does not list sessions; leave it out");
  }
}
