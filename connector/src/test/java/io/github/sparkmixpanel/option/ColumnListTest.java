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
}
