// Requests that change keys without writing blocks.
#include <fmt/core.h>

#include "properties/om/checks/checks.h"
#include "properties/om/events/client.h"
#include "properties/om/events/operation.h"

namespace reclaimsim::om {
namespace {

template <typename Apply>
std::string change(Rig& rig, const Request& request, const Touched& touched, const Apply& apply) {
  ++rig.spent.writes;
  const Answer answer = rig.submit(request, touched, [&](const Answer&) { return apply(); });
  check_quota(rig, touched.bucket);
  return reply_of(answer);
}

std::string run_delete(Rig& rig, const Event& event) {
  const Path path(event.arguments[0]);
  return change(rig, request::Delete{path.bucket, path.key}, {path.bucket, {path.key}},
                [&] { return rig.model.erase(path.bucket, path.key); });
}

std::string run_delete_keys(Rig& rig, const Event& event) {
  const request::DeleteKeys erase{event.arguments[0],
                                  {event.arguments.begin() + 1, event.arguments.end()}};
  Touched touched{erase.bucket};
  touched.keys.assign(erase.keys.begin(), erase.keys.end());
  std::uint64_t expected = 0;
  const Answer answer = rig.submit(erase, touched, [&](const Answer&) {
    for (const std::string& key : erase.keys)
      expected += rig.model.erase(erase.bucket, key) == model::kOk ? 1 : 0;
    return rig.model.bucket(erase.bucket) != nullptr ? model::kOk : "no-such-bucket";
  });
  if (!answer.ok()) return reply_of(answer);
  if (answer.count != expected) {
    rig.fail(kReadMatchesModel,
             fmt::format("the server deleted {} keys, and the model {}", answer.count, expected));
  }
  check_quota(rig, erase.bucket);
  return fmt::format("{} deleted", answer.count);
}

std::string run_delete_directory(Rig& rig, const Event& event) {
  const Path path(event.arguments[0]);
  return change(rig, request::DeleteDirectory{path.bucket, path.key}, {path.bucket, {path.key}},
                [&] { return rig.model.erase_directory(path.bucket, path.key); });
}

std::string run_make_directory(Rig& rig, const Event& event) {
  Client client(rig, event);
  client.make_directory();
  return client.finish();
}

// A finding names these words in `# through:`.
void note_if_name_is_new(Rig& rig, const Path& path) {
  const model::Bucket* bucket = rig.model.bucket(path.bucket);
  if (!rig.chronicle || bucket == nullptr || bucket->snapshots.empty()) return;
  const model::Tree& before = *bucket->snapshots.back().tree;
  for (const std::string& name : {std::string(path.key), std::string(path.key) + '/'}) {
    const auto now = bucket->tree.entries.find(name);
    if (now == bucket->tree.entries.end()) continue;
    const auto then = before.entries.find(name);
    if (then == before.entries.end() || then->second.identity != now->second.identity)
      rig.recorder.note("it got this name after the last snapshot");
  }
}

std::string run_rename(Rig& rig, const Event& event) {
  const Path from(event.arguments[0]);
  const Path to(event.arguments[1]);
  // The server has no request that could say this.
  if (from.bucket != to.bucket) return "not sent: the buckets differ";
  rig.spent.note_path(event.arguments[1]);
  note_if_name_is_new(rig, from);
  return change(rig, request::Rename{from.bucket, from.key, to.key},
                {from.bucket, {from.key, to.key}},
                [&] { return rig.model.rename(from.bucket, from.key, to.key); });
}

std::string run_tag(Rig& rig, const Event& event) {
  const Path path(event.arguments[0]);
  const std::string& tag = event.arguments[1];
  return change(rig, request::Tag{path.bucket, path.key, tag}, {path.bucket, {path.key}},
                [&] { return rig.model.tag(path.bucket, path.key, tag); });
}

}  // namespace

std::vector<Operation> key_operations() {
  constexpr auto kRequest = EventSpec::Role::request;
  Field tag = name_field("TAG");
  tag.may_be_empty = true;
  return {
      {{"delete", {path_field("B/KEY")}, {}, kRequest, "delete a key"}, run_delete},
      {{"delete-keys",
        {name_field("B"), name_field("KEY", Field::Count::many)},
        {},
        kRequest,
        "delete those of the keys that exist, in one transaction"},
       run_delete_keys},
      {{"mkdir", {path_field("B/DIR")}, {}, kRequest, "make a directory, and those above it"},
       run_make_directory},
      {{"delete-dir", {path_field("B/DIR")}, {}, kRequest, "delete a directory with all below it"},
       run_delete_directory},
      {{"rename",
        {path_field("B/FROM"), path_field("B/TO")},
        {},
        kRequest,
        "rename a key or a directory; refused if TO exists"},
       run_rename},
      {{"tag",
        {path_field("B/KEY"), tag},
        {},
        kRequest,
        "change a key's metadata, and nothing else"},
       run_tag},
  };
}

}  // namespace reclaimsim::om
