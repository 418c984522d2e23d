package io.github.sparkmixpanel.cli.output;

import io.github.sparkmixpanel.option.Spelling;

/** How data is printed. */
public enum OutputFormat {
  TABLE,
  JSON,
  JSONL,
  CSV;

  @Override
  public String toString() {
    return Spelling.of(this);
  }
}
