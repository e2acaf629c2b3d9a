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

Event draw_delete_key(Drawer& draw) {
  const std::optional<std::string> key = draw.existing(true, false);
  if (key) return {"delete", {draw.path(*key)}};
  return draw.bucket->tree.entries.empty() ? draw.event("put") : draw.event("delete-dir");
}

Event draw_delete_keys(Drawer& draw) {
  const std::optional<std::string> key = draw.existing(true, false);
  if (!key) return draw.event("put");
  Event event{"delete-keys", {draw.bucket_name, *key}};
  for (std::uint64_t more = draw.choices.below(4); more > 0; --more)
    event.arguments.push_back(draw.any_key());
  return event;
}

Event draw_make_directory(Drawer& draw) {
  if (!draw.bucket->tree.has_directories && !draw.careless()) return draw.event("put");
  // Most names of keys stay free for keys.
  const std::optional<std::string> above = draw.existing(false, true);
  return {"mkdir",
          {draw.path(draw.choices.one_in(4)
                         ? draw.any_key()
                         : (above ? *above + '/' : "") + draw.choices.one_of({"r", "n", "n/n"}))}};
}

Event draw_delete_directory(Drawer& draw) {
  const std::optional<std::string> directory = draw.existing(false, true);
  return directory ? Event{"delete-dir", {draw.path(*directory)}} : draw.event("put");
}

Event draw_rename(Drawer& draw) {
  const std::optional<std::string> from = draw.existing(true, true);
  if (!from) return draw.event("put");
  std::string to = draw.any_key();
  const model::Tree& tree = draw.bucket->tree;
  if ((tree.file(to) != nullptr || tree.directory(to) != nullptr || !tree.parent(to)) &&
      !draw.careless()) {
    const std::optional<std::string> into = draw.existing(false, draw.choices.one_in(2));
    to = (into ? *into + '/' : "") + draw.choices.one_of({"r", "q", "p"});
  }
  return {"rename", {draw.path(*from), draw.path(to)}};
}

Event draw_tag(Drawer& draw) {
  const std::optional<std::string> key = draw.existing(true, false);
  return key ? Event{"tag", {draw.path(*key), draw.choices.one_of({"t1", "t2", "t1", "t2", ""})}}
             : draw.event("put");
}

std::vector<Event> first_delete(const Event& event) {
  return {{"delete", {event.arguments[0] + '/' + event.arguments[1]}}};
}

}  // namespace

std::vector<Operation> key_operations() {
  constexpr auto kRequest = EventSpec::Role::request;
  Field tag = name_field("TAG");
  tag.may_be_empty = true;
  return {
      {{"delete", {path_field("B/KEY")}, {}, kRequest, "delete a key"},
       run_delete,
       {20},
       draw_delete_key},
      {{"delete-keys",
        {name_field("B"), name_field("KEY", Field::Count::many)},
        {},
        kRequest,
        "delete those of the keys that exist, in one transaction"},
       run_delete_keys,
       {12, Topic::metadata},
       draw_delete_keys,
       {},
       first_delete},
      {{"mkdir", {path_field("B/DIR")}, {}, kRequest, "make a directory, and those above it"},
       run_make_directory,
       {6, Topic::directories},
       draw_make_directory,
       [](const Event& made) { return Event{"delete-dir", made.arguments}; }},
      {{"delete-dir", {path_field("B/DIR")}, {}, kRequest, "delete a directory with all below it"},
       run_delete_directory,
       {16, Topic::directories},
       draw_delete_directory},
      {{"rename",
        {path_field("B/FROM"), path_field("B/TO")},
        {},
        kRequest,
        "rename a key or a directory; refused if TO exists"},
       run_rename,
       {50, Topic::renames},
       draw_rename,
       [](const Event& made) { return Event{"rename", {made.arguments[1], made.arguments[0]}}; }},
      {{"tag",
        {path_field("B/KEY"), tag},
        {},
        kRequest,
        "change a key's metadata, and nothing else"},
       run_tag,
       {16, Topic::metadata},
       draw_tag},
  };
}

}  // namespace reclaimsim::om
