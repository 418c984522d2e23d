package io.github.sparkmixpanel.store.load;

import io.github.sparkmixpanel.support.Lists;
import java.util.List;

/**
 * What a load did.
 *
 * @param skipped rows whose key was in the table or came earlier in the batch
 * @param deleted stored rows in the part that was overwritten, and extra versions of replaced
 *     events
 * @param warnings each is worded to follow the table's name
 */
public record LoadResult(
    long added, long replaced, long skipped, long deleted, List<String> warnings) {
  public static final LoadResult NOTHING = new LoadResult(0, 0, 0, 0, List.of());

  LoadResult afterDeleting(long rows) {
    return new LoadResult(added, replaced, skipped, deleted + rows, warnings);
  }

  LoadResult warningOf(List<String> more) {
    return new LoadResult(added, replaced, skipped, deleted, Lists.plus(warnings, more));
  }
}
