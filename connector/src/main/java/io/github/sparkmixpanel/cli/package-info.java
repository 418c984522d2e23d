/**
 * The {@code mp-spark} command: its entry point and its tree of commands. Only {@code Main} is
 * public API.
 *
 * <p>May use every package, but only the commands that run Spark jobs may load Spark.
 */
@NullMarked
package io.github.sparkmixpanel.cli;

import org.jspecify.annotations.NullMarked;
