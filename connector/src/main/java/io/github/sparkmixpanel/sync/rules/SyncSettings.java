package io.github.sparkmixpanel.sync.rules;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.declared.SyncOptions;
import java.time.LocalDate;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * What a table remembers of the options of its syncs.
 *
 * @param projectId null while only a project secret has named the project
 */
public record SyncSettings(
    @Nullable Long projectId, LocalDate firstDay, int lookbackDays, RowOptions rowOptions) {
  public ZoneId zone() {
    return rowOptions.zone();
  }

  /** Fails if the table holds another project than this one, as far as both are known. */
  void requireProject(@Nullable Long wanted, String table) {
    if (isOfAnotherProject(wanted)) {
      throw new ConfigException(
          "The table '%s' holds project %s, not %s. To sync project %3$s, name another table."
              .formatted(table, projectId, wanted));
    }
  }

  /** Returns whether a run with the other settings would store the same rows. */
  public boolean givesSameRowsAs(SyncSettings other) {
    return !isOfAnotherProject(other.projectId)
        && rowOptions.difference(other.rowOptions, SyncOptions.OF_ROWS).isEmpty();
  }

  public SyncSettings startingBy(LocalDate day) {
    return day.isBefore(firstDay)
        ? new SyncSettings(projectId, day, lookbackDays, rowOptions)
        : this;
  }

  boolean isOfAnotherProject(@Nullable Long wanted) {
    return wanted != null && projectId != null && !wanted.equals(projectId);
  }
}
