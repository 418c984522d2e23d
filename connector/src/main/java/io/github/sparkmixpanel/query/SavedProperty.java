package io.github.sparkmixpanel.query;

record SavedProperty(long id) implements Property {}
