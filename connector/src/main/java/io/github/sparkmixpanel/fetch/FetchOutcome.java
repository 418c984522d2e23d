package io.github.sparkmixpanel.fetch;

import io.github.sparkmixpanel.store.load.LoadResult;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * What a fetch did.
 *
 * @param filters what was asked of Mixpanel, by option name
 */
public record FetchOutcome(
    String table,
    LoadResult loaded,
    Duration duration,
    Map<String, String> filters,
    List<EndedPart> parts) {}
