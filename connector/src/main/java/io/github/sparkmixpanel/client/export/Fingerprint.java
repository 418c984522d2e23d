package io.github.sparkmixpanel.client.export;

/** A 128-bit hash of everything in an event. */
record Fingerprint(long high, long low) {}
