package io.github.sparkmixpanel.sync.duckdb;

import static java.util.stream.Collectors.toMap;

import io.github.sparkmixpanel.spark.read.filter.Comparison;
import io.github.sparkmixpanel.spark.write.duckdb.FrameStaging;
import io.github.sparkmixpanel.store.ClientMetadata;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.TableName;
import io.github.sparkmixpanel.store.Tables;
import io.github.sparkmixpanel.store.WriteLog;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import io.github.sparkmixpanel.support.io.Folders;
import io.github.sparkmixpanel.sync.rules.SyncState;
import io.github.sparkmixpanel.sync.table.Answer;
import io.github.sparkmixpanel.sync.table.TableEditor;
import io.github.sparkmixpanel.sync.table.TableShape;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;

/** Changes a DuckDB table. Each step is one transaction, which also saves the state. */
final class DuckDbEditor implements TableEditor<StagedFiles> {
  private final SparkSession spark;
  private final DuckDbCopy copy;
  private final Database database;
  private final Tables tables;
  private final TableShape shape;
  private final FrameStaging staging;
  private final List<SqlColumn> columns;

  private DuckDbEditor(
      SparkSession spark, DuckDbCopy copy, TableShape shape, FrameStaging staging) {
    this.spark = spark;
    this.copy = copy;
    this.database = copy.database();
    this.tables = new Tables(database);
    this.shape = shape;
    this.staging = staging;
    this.columns = FrameStaging.columnsOf(shape.columns());
  }

  static DuckDbEditor of(SparkSession spark, DuckDbCopy copy, TableShape shape) {
    Tables tables = new Tables(copy.database());
    new WriteLog(copy.database()).requireKnownVersion();
    if (copy.exists() && tables.rowCount(copy.lookUp()) > 0) {
      shape.requireFit(
          copy.name(),
          typesOf(tables.columns(copy.lookUp())),
          typesOf(FrameStaging.columnsOf(shape.columns())));
    }
    return new DuckDbEditor(
        spark, copy, shape, FrameStaging.of(spark, copy.database(), shape.ofAnswer()));
  }

  @Override
  public Duration gatheringTime() {
    return Duration.ZERO;
  }

  @Override
  public StagedFiles stage(Answer answer) {
    return new StagedFiles(answer.days(), staging.stage(answer.frame(), answer.withoutCopies()));
  }

  @Override
  public void discard(StagedFiles staged) {
    staged.files().forEach(Folders::deleteQuietly);
  }

  @Override
  public <T> T inOneStep(Supplier<T> work) {
    return database.transaction(work);
  }

  @Override
  public void prepare(SyncState state) {
    List<SqlColumn> present = copy.exists() ? tables.columns(copy.lookUp()) : List.of();
    if (!Set.copyOf(present).equals(Set.copyOf(columns))) {
      if (present.isEmpty() || tables.rowCount(copy.lookUp()) == 0) {
        TableName created = tables.create(copy.lookUp(), columns);
        new ClientMetadata(database).record(created, shape.kind(), Optional.empty(), 0);
      } else {
        tables.alter(copy.lookUp(), columns);
        List<StructField> added =
            shape.typedColumns().stream()
                .filter(field -> SqlColumn.find(present, field.name()).isEmpty())
                .toList();
        new DuckDbFill(spark, copy, shape.fillerOf(added)).run();
      }
    }
    save(state);
  }

  @Override
  public Comparison compare(List<StagedFiles> answers) {
    return DuckDbComparison.of(copy, shape, columns, answers);
  }

  @Override
  public void save(SyncState state) {
    new DuckDbState(database, copy.lookUp()).save(state);
  }

  @Override
  public void close() {
    staging.close();
  }

  private static Map<String, String> typesOf(List<SqlColumn> columns) {
    return columns.stream().collect(toMap(SqlColumn::name, column -> column.type().sql()));
  }
}
