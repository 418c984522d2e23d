package io.github.sparkmixpanel.option;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ColumnListTest {
  @Test
  void commasInsideNamesOrTypesDoNotSplit() {
    assertThat(
            ColumnList.declarations("`a,b` DECIMAL(9,2), m MAP<STRING,INT> COMMENT 'x,y', c INT"))
        .containsExactly("`a,b` DECIMAL(9,2)", "m MAP<STRING,INT> COMMENT 'x,y'", "c INT");
  }

  @Test
  void aUnionKeepsEveryColumnOnce() {
    assertThat(ColumnList.union("a INT, b INT", "{'c': 'STRING', 'a': 'BIGINT'}"))
        .isEqualTo("`a` BIGINT, b INT, `c` STRING");
  }

  @Test
  void onlyTypesAreSpeltAsInstants() {
    assertThat(
            ColumnList.withInstants(
                "timestamp TIMESTAMP NOT NULL, `a TIMESTAMP, $1` TIMESTAMP_NTZ, c STRUCT<timestamp: ARRAY<timestamp>>, d timestamp"))
        .isEqualTo(
            "timestamp TIMESTAMP_LTZ NOT NULL, `a TIMESTAMP, $1` TIMESTAMP_NTZ, c STRUCT<timestamp: ARRAY<TIMESTAMP_LTZ>>, d TIMESTAMP_LTZ");
  }
}
