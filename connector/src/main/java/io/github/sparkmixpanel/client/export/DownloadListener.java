package io.github.sparkmixpanel.client.export;

import io.github.sparkmixpanel.support.io.ScratchFile;

/** Watches a download, so that a cache can keep it. */
public interface DownloadListener {
  DownloadListener NONE = (body, skippedLines) -> {};

  /** Is shown every event of the download, wanted or not. */
  default void onEvent(ExportedEvent event) {}

  /** Gets the body as it travelled, if it came whole and no limit cut it. */
  void onComplete(ScratchFile body, long skippedLines);
}
