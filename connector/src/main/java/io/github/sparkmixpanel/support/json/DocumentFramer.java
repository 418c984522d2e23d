package io.github.sparkmixpanel.support.json;

import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Frames the items of a JSON array, or objects that follow each other over many lines. */
public final class DocumentFramer implements Framer {
  private final ValueScanner scanner;
  private boolean inArray;
  private long itemNumber;
  private @Nullable JsonSlice latest;

  public DocumentFramer(InputStream in) {
    scanner = new ValueScanner(in);
  }

  @Override
  public @Nullable JsonSlice next() throws IOException, MalformedJsonException {
    itemNumber++;
    latest = nextItem();
    return latest;
  }

  @Override
  public @Nullable JsonSlice mend() {
    return latest == null ? null : JsonMender.mend(latest);
  }

  private @Nullable JsonSlice nextItem() throws IOException, MalformedJsonException {
    if (inArray && !scanner.accept(']')) {
      scanner.expect(',');
      return scanner.value();
    }
    while (scanner.accept('[')) {
      if (!scanner.accept(']')) {
        inArray = true;
        return scanner.value();
      }
    }
    inArray = false;
    return scanner.peek() == ValueScanner.END ? null : scanner.value();
  }

  @Override
  public String place() {
    return "item " + itemNumber;
  }
}
