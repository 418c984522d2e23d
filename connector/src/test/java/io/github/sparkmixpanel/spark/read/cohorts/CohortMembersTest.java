package io.github.sparkmixpanel.spark.read.cohorts;

import static io.github.sparkmixpanel.testing.Replies.reply;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Sparks;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CohortMembersTest {
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();

  @BeforeEach
  void answer() {
    mixpanel.answer(
        request -> {
          if (request.getUrl().contains("cohorts/list")) {
            return reply(
                "[{'id':1,'name':'New'},{'id':2,'name':'Paying'},{'id':3,'name':'Nobody'}]");
          }
          String ids =
              switch (MockMixpanel.field(request, "filter_by_cohort")) {
                case "{\"id\":1}" ->
                    "{'$distinct_id':'ann'},{'$distinct_id':'bob','$properties':{}}";
                case "{\"id\":2}" -> "{'$distinct_id':'ann'}";
                default -> "";
              };
          return reply("{'results':[" + ids + "],'session_id':'s','page':0,'page_size':1000}");
        });
  }

  @Test
  void everyCohortCostsOneQuery() {
    Dataset<Row> members = mixpanel.read().option("max_workers", 1).load("cohort_members");

    assertThat(members.collectAsList())
        .map(row -> row.mkString(" "))
        .containsExactly("1 New ann", "1 New bob", "2 Paying ann");
    assertThat(mixpanel.fields("include_all_users")).containsExactly(null, "true", "true", "true");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cohort_id = 2",
        "cohort_id IN (2, 99)",
        "cohort_id > 1 AND cohort_id <> 3",
        "cohort_name = 'Paying'"
      })
  void aFilterSavesTheOtherCohortsQueries(String filter) {
    assertThat(
            Sparks.<String>column(
                mixpanel.read().load("cohort_members").where(filter), "distinct_id"))
        .containsExactly("ann");
    assertThat(mixpanel.requests()).hasSize(2);
  }

  @Test
  void aFilterThatAnyCohortMayPassLosesNoRow() {
    assertThat(
            mixpanel
                .read()
                .load("cohort_members")
                .where("cohort_id = 2 OR distinct_id = 'bob'")
                .count())
        .isEqualTo(2);
  }

  @Test
  void thePlanTellsTheCostWithoutSpendingIt() {
    assertThat(Sparks.plan(mixpanel.read().option("cohort_ids", "1, 2").load("cohort_members")))
        .contains("requests: 3, one for the list and one for each cohort");
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void anIdOfNoCohortIsRefused() {
    assertThat(
            Sparks.failureOf(
                mixpanel.read().option("cohort_ids", "1, 9").load("cohort_members")::count))
        .hasMessageContaining("no cohort 9");
    assertThat(mixpanel.requests()).hasSize(1);
  }
}
