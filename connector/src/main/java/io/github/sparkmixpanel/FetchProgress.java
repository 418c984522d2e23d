package io.github.sparkmixpanel;

/** A part that has just ended, and how many of all parts have. */
public record FetchProgress(FetchPart part, int done, int total) {}
