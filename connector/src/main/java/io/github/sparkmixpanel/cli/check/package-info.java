/**
 * Internal. {@code mp-spark check}, and the probes with which it tests assumptions on a real
 * project.
 *
 * <p>May use {@code client}, {@code cli.spark} and what those use.
 */
@NullMarked
package io.github.sparkmixpanel.cli.check;

import org.jspecify.annotations.NullMarked;
