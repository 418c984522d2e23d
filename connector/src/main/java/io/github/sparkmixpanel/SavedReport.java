package io.github.sparkmixpanel;

/** A report in Mixpanel. The resource {@code saved_report} reads it by its bookmark id. */
public record SavedReport(long bookmarkId, long dashboardId) {}
