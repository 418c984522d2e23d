package io.github.sparkmixpanel.sandbox;

import static io.github.sparkmixpanel.sandbox.ReportClient.ask;
import static io.github.sparkmixpanel.sandbox.ReportClient.between;
import static io.github.sparkmixpanel.sandbox.ReportClient.event;
import static io.github.sparkmixpanel.sandbox.ReportClient.filter;
import static io.github.sparkmixpanel.sandbox.ReportClient.group;
import static io.github.sparkmixpanel.sandbox.ReportClient.json;
import static io.github.sparkmixpanel.sandbox.ReportClient.query;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class FunnelReportTest {
  /** Ann goes all the way, Bob pays too soon, Cat and Dan only look, and Eve comes too late. */
  private static final List<Event> EVENTS =
      List.of(
          event("Pay", "03-01T09:01:00", "ann", "{'os':'web'}"),
          event("Look", "03-01T09:00:00", "ann", "{'os':'ios'}"),
          event("Chat", "03-01T09:00:05", "ann", "{}"),
          event("Add", "03-01T09:00:10", "ann", "{'os':'ios'}"),
          event("Look", "03-01T10:00:00", "bob", "{'os':'web'}"),
          event("Pay", "03-01T10:00:05", "bob", "{'os':'web'}"),
          event("Add", "03-01T10:00:30", "bob", "{'os':'web'}"),
          event("Look", "03-01T11:00:00", "cat", "{'os':'ios'}"),
          event("Look", "03-01T12:00:00", "cat", "{'os':'web'}"),
          event("Look", "03-01T11:00:00", "dan", "{}"),
          event("Look", "03-02T00:00:00", "eve", "{}"),
          event("Add", "03-02T00:00:01", "eve", "{}"));

  private static final String LOOK_ADD = step("Look", "") + "," + step("Add", "");
  private static final String LOOK_ADD_PAY = LOOK_ADD + "," + step("Pay", "");

  @Test
  void givesAllFiveMeasures() throws Exception {
    assertThat(ask(EVENTS, funnel(LOOK_ADD_PAY, "", "")).series())
        .isEqualTo(
            json(
                """
                {'Look through Pay':{
                 'count':{'1. Look':{'all':4},'2. Add':{'all':2},'3. Pay':{'all':1}},
                 'step_conv_ratio':{'1. Look':{'all':1},'2. Add':{'all':0.5},'3. Pay':{'all':0.5}},
                 'overall_conv_ratio':
                   {'1. Look':{'all':1},'2. Add':{'all':0.5},'3. Pay':{'all':0.25}},
                 'avg_time':{'1. Look':{'all':0},'2. Add':{'all':20},'3. Pay':{'all':50}},
                 'avg_time_from_start':
                   {'1. Look':{'all':0},'2. Add':{'all':20},'3. Pay':{'all':60}}}}"""));
  }

  @ParameterizedTest
  @CsvSource({
    "604800, second, 1",
    "604799, second, 0",
    "10080, minute, 1",
    "10079, minute, 0",
    "168, hour, 1",
    "167, hour, 0",
    "7, day, 1",
    "6, day, 0",
    "1, week, 1"
  })
  void theWindowRunsFromTheFirstEntryAndPastTheRange(int length, String unit, int converted)
      throws Exception {
    List<Event> aWeekLater =
        List.of(
            event("Look", "03-01T09:00:00", "ann", "{}"),
            event("Look", "03-01T23:00:00", "ann", "{}"),
            event("Add", "03-08T09:00:00", "ann", "{}"));
    String query =
        funnel(LOOK_ADD, "", "")
            .replace("14,'conversionWindowUnit':'day", length + ",'conversionWindowUnit':'" + unit);

    assertThat(counts(ask(aWeekLater, query).series().path("Look through Add")))
        .containsExactly(1, converted);
  }

  @Test
  void anEventServesOneStepAndAStepMayBeRenamed() throws Exception {
    String again = step("Look", "").replace("'id'", "'renamed':'Again','id'");
    JsonNode series = ask(EVENTS, funnel(step("Look", "") + "," + again, "", "")).series();

    assertThat(series.path("Look through Again").path("count"))
        .isEqualTo(json("{'1. Look':{'all':4},'2. Again':{'all':1}}"));
  }

  @Test
  void aStepsFilterTestsThatStep() throws Exception {
    String ios = filter("os", "string", "equals", "['ios']");
    String onStep = funnel(LOOK_ADD_PAY.replace(step("Add", ""), step("Add", ios)), "", "");

    assertThat(counts(ask(EVENTS, onStep).series().path("Look through Pay")))
        .containsExactly(4, 1, 1);
  }

  @Test
  void theReportsFilterTestsEveryStep() throws Exception {
    String ios = filter("os", "string", "equals", "['ios']");

    assertThat(counts(ask(EVENTS, funnel(LOOK_ADD_PAY, ios, "")).series().path("Look through Pay")))
        .containsExactly(2, 1, 0);
  }

  @Test
  void breaksDownByTheEventThatEntered() throws Exception {
    JsonNode segments =
        ask(EVENTS, funnel(LOOK_ADD_PAY, "", group("os", "string")))
            .series()
            .path("Look through Pay");

    assertThat(segments.propertyNames()).containsExactly("$overall", "ios", "undefined", "web");
    assertThat(counts(segments.path("$overall"))).containsExactly(4, 2, 1);
    assertThat(counts(segments.path("ios"))).containsExactly(2, 1, 1);
    assertThat(counts(segments.path("web"))).containsExactly(1, 1, 0);
    assertThat(segments.at("/undefined/step_conv_ratio"))
        .isEqualTo(json("{'1. Look':{'all':1},'2. Add':{'all':0},'3. Pay':{'all':null}}"));
  }

  @Test
  void aFunnelThatNobodyEntersIsEmpty() throws Exception {
    assertThat(ask(List.of(), funnel(LOOK_ADD, "", "")).series()).isEqualTo(json("{}"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          'loose','exclusions'   | 'any','exclusions'            | behavior.funnelOrder = "any"
          'loose'}               | 'any'}                        | behaviors[0].funnelOrder
          'exclusions':[]        | 'exclusions':[{'event':'X'}]  | behavior.exclusions
          'aggregateBy':[]       | 'aggregateBy':[{'value':'x'}] | behavior.aggregateBy
          'aggregateBy':[]       | 'funnelReentryMode':'basic'   | behavior.funnelReentryMode
          Unit':'day'            | Unit':'session'               | conversionWindowUnit = "session"
          conversion_rate_unique | conversion_rate_total         | measurement.math
          'stepIndex':null       | 'stepIndex':1                 | measurement.stepIndex
          funnel-steps           | line                          | chartType = "line"
          """)
  void namesWhatItDoesNotCompute(String simple, String more, String part) throws Exception {
    assertThat(ask(EVENTS, funnel(LOOK_ADD, "", "").replace(simple, more)).refusal())
        .startsWith("The sandbox does not compute ")
        .contains(part);
  }

  private static List<Integer> counts(JsonNode measures) {
    return measures.path("count").valueStream().map(step -> step.path("all").intValue()).toList();
  }

  private static String step(String event, String filters) {
    return """
        {'type':'event','id':null,'name':'%s','filters':[%s],'filtersDeterminer':'all',
         'funnelOrder':'loose'}"""
        .formatted(event, filters);
  }

  private static String funnel(String steps, String filters, String groups) {
    String show =
        """
        {'type':'metric','behavior':{'type':'funnel','resourceType':'events','behaviors':[%s],
          'conversionWindowDuration':14,'conversionWindowUnit':'day',
          'funnelOrder':'loose','exclusions':[],'aggregateBy':[],'filter':[]},
         'measurement':{'math':'conversion_rate_unique','property':null,'stepIndex':null}}"""
            .formatted(steps);
    return query("funnel-steps", show, between("03-01", "03-01", "day"), filters, groups);
  }
}
