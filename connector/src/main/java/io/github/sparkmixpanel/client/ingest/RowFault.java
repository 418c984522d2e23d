package io.github.sparkmixpanel.client.ingest;

/** A row that Mixpanel would refuse, drop or misplace. The message is the reason. */
public final class RowFault extends RuntimeException {
  private static final long serialVersionUID = 1;

  RowFault(String reason) {
    super(reason, null, /* enableSuppression= */ false, /* writableStackTrace= */ false);
  }
}
