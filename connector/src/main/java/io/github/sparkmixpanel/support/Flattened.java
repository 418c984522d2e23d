package io.github.sparkmixpanel.support;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The items of one list after another. A stream's flatMap would gather them all for an iterator.
 */
public final class Flattened<T> implements Iterator<T> {
  private final Supplier<@Nullable List<T>> lists;
  private @Nullable Iterator<T> current = Collections.emptyIterator();

  /** The supplier gives null after the last list. */
  public Flattened(Supplier<@Nullable List<T>> lists) {
    this.lists = lists;
  }

  @Override
  public boolean hasNext() {
    while (current != null && !current.hasNext()) {
      List<T> next = lists.get();
      current = next == null ? null : next.iterator();
    }
    return current != null;
  }

  @Override
  public T next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return requireNonNull(current).next();
  }
}
