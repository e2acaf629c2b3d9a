// Every read, listing and diff equals the model's.
#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>

#include "properties/om/checks/reading.h"
#include "properties/om/explain/words.h"
#include "properties/om/state/probes.h"

namespace reclaimsim::om {

template <typename Item>
struct Reading::Expected {
  model::Answer answer = model::kOk;
  std::vector<Item> items = {};
  bool more = false;
  std::function<bool(const Item&)> is_optional = {};  // such are left out of `items`

  // Returns false once the page is full.
  bool add(Item item, request::Limit most) {
    more = items.size() == most;
    if (!more) items.push_back(std::move(item));
    return !more;
  }
};

namespace {

struct FoundTree {
  model::Answer answer = model::kOk;
  const model::Tree* tree = nullptr;
};

FoundTree find_tree(const model::Store& model, std::string_view name, std::string_view snapshot) {
  const model::Bucket* bucket = model.bucket(name);
  if (bucket == nullptr) return {"no-such-bucket"};
  if (snapshot.empty()) return {.tree = &bucket->tree};
  const model::Snapshot* found = bucket->snapshot(snapshot);
  return found ? FoundTree{.tree = found->tree.get()} : FoundTree{"no-such-snapshot"};
}

Object as_object(const std::string& path, const model::Entry& entry) {
  return {path, entry.bytes, entry.blocks, entry.tag};
}

bool matches(const Object& expected, const Object& actual) {
  return actual.path == expected.path && (!actual.bytes || actual.bytes == expected.bytes) &&
         (!actual.blocks || actual.blocks == expected.blocks) &&
         (!actual.tag || actual.tag == expected.tag);
}
bool matches(const model::Change& expected, const model::Change& actual) {
  return actual.kind == expected.kind && actual.path == expected.path &&
         actual.new_path == expected.new_path;
}
bool matches(const ListedPart& expected, const ListedPart& actual) { return actual == expected; }
bool matches(const Upload& expected, const Upload& actual) { return actual == expected; }

std::string_view key_of(const Object& object) { return object.path; }
std::string_view key_of(const model::Change& change) { return change.path; }
std::string_view key_of(const ListedPart& /*part*/) { return {}; }
std::string_view key_of(const Upload& upload) { return upload.key; }

template <typename Item>
std::string items_text(model::Answer answer, const std::vector<Item>& items, std::size_t from,
                       bool more) {
  constexpr std::size_t kMostShown = 4;
  if (answer != model::kOk) return std::string(answer);
  std::string text = from > 0 ? "...; " : "";
  for (std::size_t at = from; at < std::min(items.size(), from + kMostShown); ++at) {
    text += (at > from ? "; " : "") + describe(items[at]);
  }
  if (items.size() > from + kMostShown) text += "; ...";
  if (items.size() == from) text += from > 0 ? "nothing more" : "nothing";
  return more ? text + ", and a further page" : text;
}

}  // namespace

template <typename Item>
std::string Reading::compare(const Source& source, const Expected<Item>& expected,
                             const Request& request, std::vector<Item> Answer::* items) {
  Answer answer = rig_.ask(request);
  std::vector<Item>& actual = answer.*items;
  if (shows_rows_) {
    for (const Item& item : actual) rig_.recorder.note(describe(item));
    if (answer.more) rig_.recorder.note("more follow");
  }
  found_ += actual.size();
  if (expected.is_optional) std::erase_if(actual, expected.is_optional);
  std::size_t same = 0;
  while (same < std::min(actual.size(), expected.items.size()) &&
         matches(expected.items[same], actual[same]))
    ++same;
  if (!rig_.agrees(answer, expected.answer) ||
      same < std::max(actual.size(), expected.items.size()) || answer.more != expected.more) {
    Story story = {"Expected: " + items_text(expected.answer, expected.items, same, expected.more),
                   "Actual:   " + items_text(answer.status, actual, same, answer.more)};
    if (!answer.detail.empty()) story.push_back("The server says: " + answer.detail);
    std::string_view key = same < actual.size() ? key_of(actual[same]) : "";
    if (same < expected.items.size() && (key.empty() || key_of(expected.items[same]) < key))
      key = key_of(expected.items[same]);
    rig_.add_history(story, About::key, source.bucket, key);
    if (!source.snapshot.empty())
      rig_.add_history(story, About::snapshot, source.bucket, source.snapshot);
    rig_.fail(property_,
              fmt::format("{} {} differs from the model", source.action,
                          store_text(source.bucket, source.snapshot)),
              std::move(story));
  }
  return answer.ok() ? fmt::format("{} found", found_) : std::string(answer.status);
}

std::string Reading::get(const request::Get& request) {
  const auto& [bucket, snapshot, key] = request;
  const FoundTree found = find_tree(rig_.model, bucket, snapshot);
  Expected<Object> expected{found.tree ? found.tree->may_read(key) : found.answer};
  if (expected.answer == model::kOk) expected.items = {as_object(key, *found.tree->file(key))};
  return compare({"a key read from", bucket, snapshot}, expected, request, &Answer::objects);
}

std::string Reading::list(const request::List& request) {
  const FoundTree found = find_tree(rig_.model, request.bucket, request.snapshot);
  Expected<Object> expected{found.answer};
  if (found.tree != nullptr) {
    for (const auto& [path, entry] : found.tree->entries) {
      const bool wanted = path > request.after && path.starts_with(request.prefix);
      if (wanted && !expected.add(as_object(path, entry), request.most)) break;
    }
  }
  if (expected.more) rig_.probe(seen::kKeysPaged);
  return compare({"the listing of", request.bucket, request.snapshot}, expected, request,
                 &Answer::objects);
}

std::string Reading::through(const ReaderHandle& reader) {
  Expected<Object> expected;
  for (const auto& [path, entry] : reader.seen.tree->entries)
    expected.add(as_object(path, entry), {});
  return compare({"a reader's listing of", reader.bucket, reader.seen.name}, expected,
                 request::Read{reader.handle}, &Answer::objects);
}

std::string Reading::diff(const request::Diff& request) {
  const auto& [bucket, from, to] = request;
  const FoundTree older = find_tree(rig_.model, bucket, from);
  const FoundTree newer = find_tree(rig_.model, bucket, to);
  Expected<model::Change> expected{older.tree ? newer.answer : older.answer};
  if (older.tree != nullptr && newer.tree != nullptr) {
    const model::Bucket& home = *rig_.model.bucket(bucket);
    if (home.snapshot(from) > home.snapshot(to)) {
      expected.answer = "invalid-request";
    } else {
      expected.items = model::diff(*older.tree, *newer.tree);
    }
    if (rig_.model.ozone_rules) {
      expected.is_optional = [&](const model::Change& change) {
        return model::is_redundant(change, *older.tree, *newer.tree);
      };
      std::erase_if(expected.items, expected.is_optional);
    }
  }
  return compare({"the diff that ends at", bucket, to}, expected, request, &Answer::changes);
}

std::string Reading::parts(request::ListParts request) {
  for (;;) {
    const model::Upload* found = rig_.model.upload(request.upload.handle);
    Expected<ListedPart> expected{found ? model::kOk : "no-such-upload"};
    if (found != nullptr) {
      auto part = found->parts.upper_bound(static_cast<model::PartNumber>(request.after));
      while (
          part != found->parts.end() &&
          expected.add({ordinal(part->first), part->second.bytes, part->second.etag}, request.most))
        ++part;
    }
    std::string reply = compare({"the list of parts of an upload to", request.upload.bucket},
                                expected, request, &Answer::parts);
    if (!expected.more || rig_.failed()) return reply;
    rig_.probe(seen::kPartsPaged);
    request.after = expected.items.back().number;
  }
}

std::string Reading::uploads(request::ListUploads request) {
  std::multimap<std::string_view, Upload> all;  // by key, and then oldest first
  for (const model::Upload& upload : rig_.model.uploads) {
    if (upload.bucket != request.bucket) continue;
    all.emplace(upload.key, Upload{upload.bucket, upload.key, upload.id});
  }
  for (auto next = all.begin();;) {
    Expected<Upload> expected{find_tree(rig_.model, request.bucket, {}).answer};
    while (next != all.end() && expected.add(next->second, request.most)) ++next;
    std::string reply =
        compare({"the list of uploads to", request.bucket}, expected, request, &Answer::uploads);
    if (!expected.more || rig_.failed()) return reply;
    rig_.probe(seen::kUploadsPaged);
    request.after = expected.items.back();
  }
}

void Reading::everything(Rig& rig, std::string_view property) {
  Reading reading(rig, property, false);
  for (const auto& [name, bucket] : rig.model.buckets) {
    reading.list({name});
    for (const model::Snapshot& snapshot : bucket.snapshots) {
      if (!rig.failed()) reading.list({name, snapshot.name});
      Recorder::progress();
    }
    if (rig.can("mpu-list")) reading.uploads({name});
  }
  if (!rig.can("mpu-parts")) return;
  for (const model::Upload& upload : rig.model.uploads)
    reading.parts({{upload.bucket, upload.key, upload.id}});
}

}  // namespace reclaimsim::om
