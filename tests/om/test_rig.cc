#include "tests/om/test_rig.h"

#include <algorithm>

#include "properties/om/checks/checks.h"
#include "properties/om/events/operation.h"
#include "properties/om/own/contents.h"
#include "properties/om/subject.h"
#include "sim/trace/grammar.h"

namespace reclaimsim::om::impl {

const std::vector<Subject>& om_alone() {
  static const std::vector<Subject> kSubjects = {subject()};
  return kSubjects;
}

Trace trace_of(std::string text) {
  std::replace(text.begin(), text.end(), ';', '\n');
  return parse_trace("subject om\n" + text, "test", om_alone());
}

TestRig::TestRig(const std::string& header)
    : TestRig(make_setup(om_alone().front(), trace_of(header))) {}

TestRig::TestRig(const Setup& setup)
    : rig(setup, std::make_unique<OwnTarget>(setup, this), *this),
      own(static_cast<OwnTarget&>(*rig.target)) {}

std::string TestRig::run(const std::string& lines) {
  std::string reply = attempt(lines);
  if (failure) {
    ADD_FAILURE() << failure->property << ": " << failure->message << '\n'
                  << testing::PrintToString(failure->story) << "\nduring: " << lines;
  }
  return reply;
}

std::string TestRig::attempt(const std::string& lines) {
  std::string reply;
  for (const Event& event : trace_of(lines).events) {
    if (!failed()) reply = apply(event);
  }
  return reply;
}

std::string TestRig::apply(const Event& event) {
  if (event.word == kSettle) {
    apply_settle(rig);
    return "settled";
  }
  const std::string reply = apply_event(rig, event);
  return reply.ends_with("a fault struck") ? "struck" : reply;
}

proto::KeyInfo TestRig::live_key(std::string_view key) const {
  return node().rows().find<proto::KeyInfo>(kKeyTable, named_row("b", key)).value();
}

std::size_t TestRig::row_count(Table table) const {
  std::size_t count = 0;
  node().rows().scan(table, {}, {},
                     [&](std::string_view, std::string_view) { return ++count > 0; });
  return count;
}

Lines TestRig::dead_versions() {
  flush_all(rig);
  Lines versions;
  for (const PendingRecord& record : pending_records(node())) {
    if (record.table != kDeletedTable) continue;
    versions.push_back(record.path + ' ' + record.interval);
    if (record.store.starts_with("snapshot")) versions.back() += " in " + record.store;
  }
  return versions;
}

void TestRig::fail(Failure found) {
  if (!failure) failure = std::move(found);
}

}  // namespace reclaimsim::om::impl
