package io.github.sparkmixpanel.support.json;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

/**
 * Finds the line ends in a window. It searches a String copy of the bytes, since only there does
 * Java 17 use the processor's vector instructions, which makes it several times as fast.
 */
final class LineEnds {
  private final ByteWindow window;
  private long fillsSeen = -1;
  private String text = "";
  private int textStart;
  private int searchedFrom;

  // Each is searched for again only once it has been passed, as most files have only one of them.
  private int lineFeed;
  private int carriageReturn;

  LineEnds(ByteWindow window) {
    this.window = window;
  }

  /** Returns the offset of the first LF or CR from here on, or else the window's end. */
  int find(int from) {
    if (fillsSeen != window.fills || from < searchedFrom) {
      fillsSeen = window.fills;
      text = new String(window.bytes, from, window.end - from, ISO_8859_1);
      textStart = from;
      lineFeed = -1;
      carriageReturn = -1;
    }
    searchedFrom = from;
    lineFeed = lineFeed < from ? find('\n', from) : lineFeed;
    carriageReturn = carriageReturn < from ? find('\r', from) : carriageReturn;
    return Math.min(lineFeed, carriageReturn);
  }

  private int find(char wanted, int from) {
    int found = text.indexOf(wanted, from - textStart);
    return found < 0 ? window.end : textStart + found;
  }
}
