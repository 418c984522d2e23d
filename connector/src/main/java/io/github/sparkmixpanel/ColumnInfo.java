package io.github.sparkmixpanel;

/** A column of a stored table, with its DuckDB type. */
public record ColumnInfo(String name, String type) {}
