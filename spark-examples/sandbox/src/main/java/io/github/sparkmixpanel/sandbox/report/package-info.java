/** Computes simple Insights and funnel reports from events, and refuses every other clause. */
@NullMarked
package io.github.sparkmixpanel.sandbox.report;

import org.jspecify.annotations.NullMarked;
