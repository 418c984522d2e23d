package io.github.sparkmixpanel.spark.read.report;

import static io.github.sparkmixpanel.testing.Replies.json;
import static io.github.sparkmixpanel.testing.Replies.reply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.testing.Logs;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Sparks;
import java.util.Map;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class RawBookmarkTest {
  private static final String CHART = "{'sections':{'new':0.10000000000000000001}}";

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final Logs logs = new Logs();

  @Test
  void aBookmarkIsSentAsItIsWhenRowsAreNeeded() {
    mixpanel.answer(
        reply(
            "{'headers':['$metric','plan'],'series':{'Buy':{'pro':{'all':7}}},'meta':{'is_segmentation_limit_hit':true}}"));

    Dataset<Row> report = read(CHART).option("limit", 1).load("saved_report");
    assertThat(Sparks.plan(report)).contains("1 request");
    assertThat(mixpanel.requests()).isEmpty();

    assertThat(report.toJSON().first()).contains("\"segments\":[\"pro\"],\"count\":7.0");
    assertThat(sent().get("bookmark")).isEqualTo(json(CHART));
    assertThat(sent().get("queryLimits")).isEqualTo(json("{'limit':1}"));
    assertThat(logs.lines()).anyMatch(line -> line.contains("Raise limit from 1 "));
  }

  @Test
  void aSessionsLimitCutsNoSegments() {
    mixpanel.answer(reply("{'series':{}}"));

    Sparks.withSettings(
        Map.of("spark.datasource.mixpanel.limit", "5"),
        () -> read(CHART).load("saved_report").collectAsList());

    assertThat(sent().get("queryLimits")).isEqualTo(json("{'limit':3000}"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{'steps':[]} | flows_sankey | anchor_type",
        "{'steps':[],'chartType':'top-paths'} | flows_top_paths | path_index",
        "{'steps':[],'chartType':'sankey','flows_merge_type':'tree'} | flows | tree_index"
      })
  void aFlowsColumnsFollowFromItsBookmark(String bookmark, String queryType, String column) {
    mixpanel.answer(reply("{}"));

    assertThat(read(bookmark).load("saved_flow").select(column).collectAsList()).isEmpty();
    assertThat(sent().get("query_type").asString()).isEqualTo(queryType);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "saved_report | {'sections': | correct its JSON",
        "saved_report | {'sections':{},'sections':{}} | correct its JSON",
        "saved_report | 1234 | use a JSON object",
        "saved_report | {'bookmark':{'sections':{}}} | use a JSON object",
        "saved_report | {'steps':[]} | that is a flow",
        "saved_flow | {'sections':{}} | that is no flow"
      })
  void whatIsNoBookmarkOfTheResourceIsRefused(String resource, String bookmark, String fix) {
    assertThatThrownBy(() -> read(bookmark).load(resource))
        .isInstanceOf(ConfigException.class)
        .hasMessageStartingWith("Option 'bookmark' is ")
        .hasMessageContaining(fix);
  }

  @ParameterizedTest
  @CsvSource({
    "saved_report, report_url, EBrV5bW2u9Mw",
    "saved_report, bookmark, {\"sections\":{}}",
    "saved_report, limit, 5",
    "saved_flow, flow_mode, tree"
  })
  void anIdTakesNoDefinition(String resource, String option, String value) {
    assertThatThrownBy(
            () -> mixpanel.read().option("bookmark_id", 1).option(option, value).load(resource))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("conflicts with bookmark_id");
  }

  private DataFrameReader read(String singleQuoted) {
    return mixpanel.read().option("bookmark", singleQuoted.replace('\'', '"'));
  }

  private JsonNode sent() {
    return Json.parse(mixpanel.requests().get(0).getBodyAsString());
  }
}
