package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;
import java.util.List;

/** Tests the objects in a list: any or all of them must pass every filter. */
@Internal
public record ListFilter(
    Property property, ResourceType resourceType, Combinator quantifier, List<Filter> filters)
    implements Filter {}
