package io.github.sparkmixpanel.spark.read.report;

import static io.github.sparkmixpanel.testing.Replies.reply;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.error.QueryFault;
import io.github.sparkmixpanel.query.FunnelQuery;
import io.github.sparkmixpanel.query.InsightsQuery;
import io.github.sparkmixpanel.query.RetentionQuery;
import io.github.sparkmixpanel.spark.MixpanelCatalog;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.testing.Logs;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Sparks;
import io.github.sparkmixpanel.testing.TempHome;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SegmentLimitTest {
  @RegisterExtension final TempHome home = new TempHome();
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final Logs logs = new Logs();

  @BeforeEach
  void answerWithACutReport() {
    mixpanel.answer(reply("{'series':{},'meta':{'is_segmentation_limit_hit':true}}"));
  }

  @Test
  void everyChartSendsItsLimitAndNamesItWhenCut() {
    mixpanel.read().option("events", "A").load("insights").count();
    mixpanel.read().options(FunnelQuery.of("A", "B").limit(1).toOptions()).load().count();
    try (Workspace workspace = Workspace.builder().options(mixpanel.connection()).open()) {
      workspace.query(RetentionQuery.of("A", "B").limit(50_000));
    }

    assertThat(limitsSent()).containsExactly(3000, 1, 50_000);
    assertThat(logs.lines())
        .anyMatch(line -> line.contains("Raise limit from 3,000 (to at most 50,000)"))
        .anyMatch(line -> line.contains("limit of 50,000 is the highest"));
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 0, 50_001})
  void aLimitOutOfRangeIsAFault(int limit) {
    assertThat(InsightsQuery.of("A").limit(limit).validate())
        .map(QueryFault::message)
        .containsExactly("limit is '" + limit + "': use a whole number from 1 to 50,000.");
  }

  @ParameterizedTest
  @ValueSource(strings = {"10", "100000"})
  void aSessionsOrCatalogsLimitLeavesChartsAlone(String rows) {
    String catalog = "limited" + rows;
    String prefix = "spark.sql.catalog." + catalog;
    Map<String, String> settings = new HashMap<>();
    mixpanel.connection().forEach((key, value) -> settings.put(prefix + "." + key, value));
    settings.put(prefix, MixpanelCatalog.class.getName());
    settings.put(prefix + ".events", "A");
    settings.put(prefix + ".limit", rows);
    settings.put("spark.datasource.mixpanel.limit", rows);

    Sparks.withSettings(
        settings,
        () -> {
          mixpanel.read().option("events", "A").load("insights").count();
          Sparks.spark().table(catalog + ".insights").count();
          Sparks.spark().read().option("limit", "7").table(catalog + ".insights").count();
        });

    assertThat(limitsSent()).containsExactly(3000, 3000, 7);
  }

  private List<Integer> limitsSent() {
    return mixpanel.requests().stream()
        .map(request -> Json.parse(request.getBody()).at("/queryLimits/limit").asInt())
        .toList();
  }
}
