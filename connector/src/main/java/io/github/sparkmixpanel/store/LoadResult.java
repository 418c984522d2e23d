package io.github.sparkmixpanel.store;

/**
 * What a load did.
 *
 * @param skipped rows whose key was in the table or came earlier in the batch
 * @param lookalikes skipped events that share only their {@code insert_id} with a stored one
 */
public record LoadResult(long added, long replaced, long skipped, long lookalikes) {
  public static final LoadResult NOTHING = new LoadResult(0, 0, 0, 0);
}
