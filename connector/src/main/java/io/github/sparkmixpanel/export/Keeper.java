package io.github.sparkmixpanel.export;

import io.github.sparkmixpanel.io.ScratchFile;

/** Whoever wants to keep a download. */
public interface Keeper {
  Keeper NONE = (body, skippedLines) -> {};

  /** Is shown every event of the download, wanted or not. */
  default void see(Event event) {}

  /** Gets the body as it travelled, if it came whole and no limit cut it. */
  void keep(ScratchFile body, long skippedLines);
}
