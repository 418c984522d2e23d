package io.github.sparkmixpanel.sync.lake;

import io.github.sparkmixpanel.option.declared.SyncOptions;
import io.github.sparkmixpanel.spark.read.filter.Comparison;
import io.github.sparkmixpanel.sync.rules.SyncState;
import io.github.sparkmixpanel.sync.table.Answer;
import io.github.sparkmixpanel.sync.table.TableEditor;
import io.github.sparkmixpanel.sync.table.TableShape;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Changes a lake table, in commits of which each is harmless to repeat. */
record LakeEditor(LakeCopy copy, TableShape shape, LakeColumns columns)
    implements TableEditor<StagedAnswer> {
  static LakeEditor of(LakeCopy copy, TableShape shape, String newDateColumn) {
    Optional<LakeLayout> layout = copy.layout();
    Optional<String> dateColumn =
        shape.isOfEvents()
            ? layout.map(copy::dateColumnOf).or(() -> Optional.of(newDateColumn))
            : Optional.empty();
    LakeColumns columns = LakeColumns.of(copy, shape, new LakeDays(dateColumn));
    // Only a table that a sync made is ever made anew, and only while it is empty.
    layout
        .filter(found -> copy.remembered().isEmpty() || !copy.rows().isEmpty())
        .ifPresent(columns::requireFit);
    return new LakeEditor(copy, shape, columns);
  }

  @Override
  public Duration gatheringTime() {
    return Duration.ofSeconds(30);
  }

  @Override
  public StagedAnswer stage(Answer answer) {
    return StagedAnswer.of(answer, shape);
  }

  @Override
  public void discard(StagedAnswer staged) {
    staged.rows().close();
  }

  @Override
  public <T> T inOneStep(Supplier<T> work) {
    return LakeCommits.retrying(copy.table(), work);
  }

  @Override
  public void prepare(SyncState state) {
    Optional<LakeLayout> layout = copy.layout();
    if (layout.isEmpty()) {
      columns.create(
          "CREATE", LakeFormat.ofNewTable(copy.spark(), copy.table()), changes(Map.of(), state));
    } else if (columns.canExtend(layout.get())) {
      extend(layout.get(), state);
      columns.fillEmpty();
    } else if (copy.rows().isEmpty()) {
      columns.create("REPLACE", layout.get().format(), changes(Map.of(), state));
      copy.setProperties(changes(copy.properties(), state));
    } else {
      columns.requireFit(layout.get());
    }
  }

  @Override
  public Comparison compare(List<StagedAnswer> answers) {
    return LakeComparison.of(columns, answers);
  }

  @Override
  public void save(SyncState state) {
    // Tried again by itself: the rows are committed by now, and would not be counted again.
    LakeCommits.retrying(
        copy.table(),
        () -> {
          copy.setProperties(LakeState.changesOfDays(copy.properties(), state));
          return state;
        });
  }

  @Override
  public void close() {}

  /** The state comes first, so that a kill leaves no column that the table does not remember. */
  private void extend(LakeLayout layout, SyncState state) {
    Map<String, String> before = copy.properties();
    Map<String, String> changes = changes(before, state);
    copy.setProperties(changes);
    try {
      columns.addMissing(layout);
    } catch (Exception refused) { // Scala throws Spark's checked exceptions undeclared.
      // Or every later run would try to add the column that the table refuses.
      if (!LakeCommits.isConflict(refused)) {
        copy.restoreProperties(changes.keySet(), before);
      }
      throw refused;
    }
  }

  private Map<String, String> changes(Map<String, String> present, SyncState state) {
    Map<String, String> changes = LakeState.changes(present, state);
    columns
        .days()
        .dateColumn()
        .filter(
            name ->
                name.matches("\\w+") && !name.equals(present.get(SyncOptions.DATE_COLUMN_PROPERTY)))
        .ifPresent(name -> changes.put(SyncOptions.DATE_COLUMN_PROPERTY, name));
    return changes;
  }
}
