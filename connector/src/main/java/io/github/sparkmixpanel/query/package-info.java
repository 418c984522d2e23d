/** Typed Insights, funnel, retention and flow queries. Public API, except where marked. */
@NullMarked
package io.github.sparkmixpanel.query;

import org.jspecify.annotations.NullMarked;
