// ---- What a database holds as a whole

struct State {
  std::map<string, Rows> families;
  std::set<string> prepared = {};  // transactions
  bool operator==(const State&) const = default;
};

State found;  // by the last read_state()

void read_state(const Database& in) {
  found = {};
  for (const auto& [name, family] : in.families) {
    ReadOptions options;
    options.total_order_seek = true;
    const std::unique_ptr<Iterator> iterator(in->NewIterator(options, family));
    iterator->SeekToFirst();
    const std::optional<Rows> rows = read_on(*iterator, false);
    if (!rows) return;
    found.families[name] = *rows;
  }
  std::vector<Transaction*> prepared;
  if (in.locking != nullptr) in.locking->GetAllPreparedTransactions(&prepared);
  for (const Transaction* each : prepared) found.prepared.insert(each->GetName());
}

State with_bytes(State state) {
  for (auto& family : state.families) {
    for (auto& row : family.second) row.second = value(row.second);
  }
  return state;
}

string shown_state(const State& state) {
  string text;
  for (const auto& [family, rows] : state.families) {
    text += " " + family + ":{";
    for (const auto& [key, bytes] : rows) text += " " + shown(key) + "=" + shown(bytes);
    text += " }";
  }
  for (const string& name : state.prepared) text += " prepared:" + name;
  return text;
}

// Without a WAL or atomic flush, each family may go back to a point of its own.
void expect_one_of(const std::vector<State>& allowed, bool families_agree = true) {
  std::set<string> unexplained;
  for (const auto& family : found.families) unexplained.insert(family.first);
  string expected;
  for (const State& labels : allowed) {
    const State state = with_bytes(labels);
    if (state == found) return;
    for (const auto& [name, rows] : state.families) {
      if (found.families.contains(name) && found.families.at(name) == rows) unexplained.erase(name);
    }
    expected += (expected.empty() ? "\n  expected" : "\n  or      ") + shown_state(state);
  }
  if (families_agree || !unexplained.empty()) {
    fail("the database holds what it may not" + expected + "\n  got     " + shown_state(found));
  }
}

void go_on_only_from(const State& state) {
  if (with_bytes(state) != found) leave_course("it holds" + shown_state(found) + ", as it may");
}

void stop_at(const State& state) {
  if (with_bytes(state).families == found.families) {
    leave_course("it holds" + shown_state(found) + ", as it may");
  }
}
