package io.github.sparkmixpanel.cli.spark;

import io.github.sparkmixpanel.support.Warnings;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.AbstractAppender;
import org.apache.logging.log4j.core.config.Property;

/** Hands the connector's warnings from Spark's log to the command, which prints them as its own. */
final class WarningRelay extends AbstractAppender {
  private WarningRelay() {
    super("mp-spark", null, null, /* ignoreExceptions= */ true, Property.EMPTY_ARRAY);
  }

  static void install() {
    WarningRelay relay = new WarningRelay();
    relay.start();
    LoggerContext.getContext(/* currentContext= */ false).getRootLogger().addAppender(relay);
  }

  @Override
  public void append(LogEvent event) {
    Warnings.log(event.getMessage().getFormattedMessage());
  }
}
