package io.github.sparkmixpanel;

import io.github.sparkmixpanel.fetch.EndedPart;
import java.util.function.Consumer;

/** A part that has just ended, and how many of all parts have. */
public record FetchProgress(FetchPart part, int done, int total) {
  static EndedPart.Listener listenerOf(Consumer<FetchProgress> callback) {
    return (part, done, total) ->
        callback.accept(new FetchProgress(FetchPart.of(part), done, total));
  }
}
