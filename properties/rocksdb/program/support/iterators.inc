// ---- Iterators that outlast a step

// An empty bound is none.
void open_iterator(const string& name, ColumnFamilyHandle* family, ReadOptions options,
                   const string& lower, const string& upper) {
  HeldIterator& held = iterators[name];
  held.lower_bound = held.lower = lower;
  held.upper_bound = held.upper = upper;
  if (!lower.empty()) options.iterate_lower_bound = &held.lower_bound;
  if (!upper.empty()) options.iterate_upper_bound = &held.upper_bound;
  held.handle.reset(db->NewIterator(options, family));
}

void expect_at(const HeldIterator& held, const Found& key, const string& label = "") {
  if (!ok(held->status())) return;
  const Found found = held->Valid() ? Found(held->key().ToString()) : Found();
  if (found != key) fail("an iterator: expected it at " + shown(key) + ", got " + shown(found));
  if (key && held->value() != value(label)) {
    fail("an iterator at " + shown(key) + ": expected " + shown(value(label)) + ", got " +
         shown(held->value().ToString()));
  }
}
