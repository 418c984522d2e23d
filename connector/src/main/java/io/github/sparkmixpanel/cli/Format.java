package io.github.sparkmixpanel.cli;

import io.github.sparkmixpanel.option.Spelling;

/** How data is printed. */
enum Format {
  TABLE,
  JSON,
  JSONL,
  CSV;

  @Override
  public String toString() {
    return Spelling.of(this);
  }
}
