package io.github.sparkmixpanel.query.compute.rules;

import static io.github.sparkmixpanel.client.table.ResultType.BIGINT;
import static io.github.sparkmixpanel.client.table.ResultType.DATE;
import static io.github.sparkmixpanel.client.table.ResultType.INT;
import static io.github.sparkmixpanel.client.table.ResultType.STRING;
import static io.github.sparkmixpanel.client.table.ResultType.TIMESTAMP;

import io.github.sparkmixpanel.client.report.InlineReport;
import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.option.DistinctNames;
import io.github.sparkmixpanel.query.parse.FunnelGrammar;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.support.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The columns of {@code detail = users}. */
final class DetailColumns {
  private DetailColumns() {}

  static List<ResultColumn> of(InlineReport report, QuerySettings settings) {
    List<ResultColumn> before = new ArrayList<>(List.of(STRING.named("distinct_id")));
    List<ResultColumn> after = new ArrayList<>();
    if (report.shape() == InlineReport.Shape.FUNNEL_TRENDS) {
      before.add((report.hourly() ? TIMESTAMP : DATE).named("date"));
    }
    if (report.shape() == InlineReport.Shape.RETENTION) {
      after.addAll(
          List.of(
              DATE.named("cohort_date"),
              INT.named("bucket"),
              TIMESTAMP.named("birth_time"),
              BIGINT.named("returns")));
    } else {
      after.add(INT.named("furthest_step"));
      IntStream.rangeClosed(1, settings.get(FunnelGrammar.STEPS).size())
          .forEach(step -> after.add(TIMESTAMP.named("step_" + step + "_time")));
    }
    if (report.compared()) {
      after.add(STRING.named("period"));
    }
    List<String> taken = Lists.map(Lists.plus(before, after), ResultColumn::name);
    return ResultColumn.concat(
        before, Lists.map(DistinctNames.of(report.breakdowns(), taken), STRING::named), after);
  }
}
