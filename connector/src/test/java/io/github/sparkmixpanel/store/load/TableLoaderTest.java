package io.github.sparkmixpanel.store.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.option.declared.DuckDbOptions.OnConflict;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.Databases;
import io.github.sparkmixpanel.store.Provenance;
import io.github.sparkmixpanel.store.TableKind;
import io.github.sparkmixpanel.store.sql.Sql;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import io.github.sparkmixpanel.store.sql.SqlType;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableLoaderTest {

  private static final List<SqlColumn> COLUMNS =
      List.of(
          new SqlColumn("k", SqlType.parse("INTEGER")),
          new SqlColumn("v", SqlType.parse("DOUBLE")));
  private static final Provenance ANYWHERE = new Provenance(Map.of(), List.of(), null);

  @TempDir Path folder;

  private final Database database = Databases.inMemory();

  @AfterEach
  void close() {
    database.close();
  }

  @Test
  void theFirstRowOfAKeyStays() {
    LoadResult result = append(OnConflict.SKIP).load(staged("(1, 1), (2, 2), (1, 3)"), ANYWHERE);

    assertThat(stored()).containsExactly("1=1", "2=2");
    assertThat(result).extracting("added", "skipped").containsExactly(2L, 1L);
  }

  @Test
  void aReplacementUpdatesTheStoredRow() {
    append(OnConflict.SKIP).load(staged("(1, 1), (2, 2)"), ANYWHERE);

    LoadResult result = append(OnConflict.REPLACE).load(staged("(2, 9), (3, 3)"), ANYWHERE);

    assertThat(stored()).containsExactly("1=1", "2=9", "3=3");
    assertThat(result).extracting("added", "replaced").containsExactly(1L, 1L);
  }

  @Test
  void aValueThatWouldBeRoundedFailsTheWholeLoad() {
    database.execute("CREATE TABLE t (k INTEGER, v BIGINT)");

    assertThatThrownBy(() -> append(OnConflict.SKIP).load(staged("(1, 1), (2, 3.5)"), ANYWHERE))
        .isInstanceOf(MixpanelException.class)
        .hasMessageContaining("BIGINT");
    assertThat(stored()).isEmpty();
  }

  @Test
  void aMissingColumnIsFoundBeforeAnyRow() {
    database.execute("CREATE TABLE t (k INTEGER)");

    assertThatThrownBy(append(OnConflict.SKIP)::prepare).hasMessageContaining("has no column 'v'");
  }

  @Test
  void aStreamsBatchIsRemembered() {
    Provenance.StreamBatch batch = new Provenance.StreamBatch("query", 4);

    append(OnConflict.SKIP).load(staged("(1, 1)"), new Provenance(Map.of(), List.of(), batch));

    assertThat(append(OnConflict.SKIP).has(batch)).isTrue();
    assertThat(append(OnConflict.SKIP).has(new Provenance.StreamBatch("query", 5))).isFalse();
  }

  private TableLoader append(OnConflict onConflict) {
    TableWrite.Rows rows = new TableWrite.Rows(COLUMNS, TableKind.OTHER, Set.of(), false, true);
    return new TableLoader(
        database,
        new TableWrite("t", TableWrite.Mode.APPEND, null, rows, List.of("k"), onConflict, false));
  }

  private List<Path> staged(String values) {
    Path file = folder.resolve(UUID.randomUUID() + ".parquet");
    database.execute(
        "COPY (SELECT c0::INT AS c0, c1::DOUBLE AS c1 FROM (VALUES %s) t(c0, c1)) TO %s"
            .formatted(values, Sql.text(file)));
    return List.of(file);
  }

  private List<String> stored() {
    return database.list("SELECT k || '=' || v::INT FROM t ORDER BY k", row -> row.getString(1));
  }
}
