package io.github.sparkmixpanel.client.export;

import io.github.sparkmixpanel.support.io.ScratchFile;

/** Watches a download, so that a cache can keep it. */
public interface DownloadListener {
  DownloadListener NONE = (body, skippedLines) -> {};

  /** Receives every event of the download, including those that the read filters out. */
  default void onEvent(ExportedEvent event) {}

  /** Receives the body as Mixpanel sent it, if it came whole and no limit cut it. */
  void onComplete(ScratchFile body, long skippedLines);
}
