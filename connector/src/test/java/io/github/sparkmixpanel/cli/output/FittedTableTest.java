package io.github.sparkmixpanel.cli.output;

import static java.io.OutputStream.nullOutputStream;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.cli.Run;
import io.github.sparkmixpanel.support.text.TextTable;
import io.github.sparkmixpanel.support.text.TextWidth;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FittedTableTest {
  private static final TextTable TABLE =
      new TextTable(
          List.of("name", "total", "note"),
          List.of(
              List.of("购物车".repeat(9), new TextTable.Figure("1,234,567,890,123"), "a long remark"),
              List.of("tab\there", new TextTable.Figure("7"), "")));

  @Test
  void textIsCutAndNumbersAreNot() {
    assertThat(TABLE.within(50))
        .containsExactly(
            "name              total              note",
            "----------------  -----------------  -------------",
            "购物车购物车购…   1,234,567,890,123  a long remark",
            "tab\\there                         7");
  }

  @Test
  void columnsThatAreLeftOutAreNamed() {
    assertThat(TABLE.within(40))
        .allMatch(line -> TextWidth.of(line) <= 40)
        .endsWith("Only with -f table: note");
  }

  @Test
  void aCutKeepsCharactersWhole() {
    assertThat(TextWidth.cut("😀😀😀", 4)).isEqualTo("😀…");
    assertThat(TextWidth.cutMiddle("abcdefghijk😀", 9)).isEqualTo("abcde…k😀");
    assertThat(TextWidth.cutMiddle("abc", 3)).isEqualTo("abc");
  }

  @ParameterizedTest
  @CsvSource({"120, 120", "12, 40", "wide, 80", "'', 80"})
  void aPipeIsAsWideAsColumnsSays(String columns, int width) {
    Terminal pipe =
        Run.terminal(Map.of("COLUMNS", columns), nullOutputStream(), nullOutputStream());

    assertThat(Screen.of(pipe)).isEqualTo(new Screen(width, false));
  }
}
