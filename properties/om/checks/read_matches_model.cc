// Every read, listing and diff equals the model's.
#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>
#include <set>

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
  std::vector<std::string> prefixes = {};

  [[nodiscard]] bool ends_at(request::Limit most) {
    const bool full = items.size() + prefixes.size() == most;
    more = full && most != 0;
    return full;
  }
  // These two return false once the page is full.
  bool add(Item item, request::Limit most) {
    if (ends_at(most)) return false;
    items.push_back(std::move(item));
    return true;
  }
  bool add_prefix(const std::string& prefix, request::Limit most) {
    if (!prefixes.empty() && prefixes.back() == prefix) return true;
    if (ends_at(most)) return false;
    prefixes.push_back(prefix);
    return true;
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

// What a listing shows in the place of a name that has the delimiter after the prefix.
std::optional<std::string> rolled_up(const std::string& name, const std::string& prefix,
                                     const std::string& delimiter) {
  if (delimiter.empty()) return std::nullopt;
  for (std::size_t end = prefix.size() + delimiter.size(); end <= name.size(); ++end) {
    if (std::string_view(name).substr(0, end).ends_with(delimiter)) return name.substr(0, end);
  }
  return std::nullopt;
}

std::string prefixes_text(const std::vector<std::string>& prefixes) {
  std::string text;
  for (const std::string& prefix : prefixes) text += (text.empty() ? "" : "; ") + shown(prefix);
  return text.empty() ? "none" : text;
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

// A finding names these words in `# through:`.
void note_if_names_nest(Rig& rig, const request::ListUploads& request, const std::string& after) {
  std::set<std::string> names = {after};
  if (request.prefix.ends_with('/')) names.insert(request.prefix);
  for (const model::Upload& upload : rig.model.uploads) {
    if (upload.bucket == request.bucket) names.insert(upload.key);
  }
  const auto nest = [](const std::string& one, const std::string& next) {
    return !one.empty() && next.starts_with(one);
  };
  if (std::ranges::adjacent_find(names, nest) != names.end())
    rig.recorder.note("one of these names begins another");
}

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
    for (const std::string& prefix : answer.prefixes)
      rig_.recorder.note(shown(prefix) + " (common prefix)");
    if (answer.more) rig_.recorder.note("more follow");
  }
  found_ += actual.size() + answer.prefixes.size();
  more_ = expected.more;
  if (!expected.prefixes.empty()) rig_.probe(seen::kCommonPrefixListed);
  if (expected.is_optional) std::erase_if(actual, expected.is_optional);
  std::size_t same = 0;
  while (same < std::min(actual.size(), expected.items.size()) &&
         matches(expected.items[same], actual[same]))
    ++same;
  if (!rig_.agrees(answer, expected.answer) ||
      same < std::max(actual.size(), expected.items.size()) || answer.more != expected.more ||
      answer.prefixes != expected.prefixes) {
    Story story = {"Expected: " + items_text(expected.answer, expected.items, same, expected.more),
                   "Actual:   " + items_text(answer.status, actual, same, answer.more)};
    if (answer.prefixes != expected.prefixes) {
      story.push_back("Expected common prefixes: " + prefixes_text(expected.prefixes));
      story.push_back("Actual common prefixes:   " + prefixes_text(answer.prefixes));
    }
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

std::string Reading::list(request::List request) { return page_of_keys(request); }

std::string Reading::page_of_keys(request::List& request) {
  const FoundTree found = find_tree(rig_.model, request.bucket, request.snapshot);
  Expected<Object> expected{found.answer};
  if (found.tree != nullptr) {
    for (const auto& [path, entry] : found.tree->entries) {
      if (!path.starts_with(request.prefix)) continue;
      const auto common = rolled_up(path, request.prefix, request.delimiter);
      if ((common ? *common : path) <= request.after) continue;
      if (!(common ? expected.add_prefix(*common, request.most)
                   : expected.add(as_object(path, entry), request.most)))
        break;
    }
  }
  if (expected.more) rig_.probe(seen::kKeysPaged);
  std::string reply = compare({"the listing of", request.bucket, request.snapshot}, expected,
                              request, &Answer::objects);
  if (!expected.items.empty()) request.after = expected.items.back().path;
  if (!expected.prefixes.empty()) request.after = std::max(request.after, expected.prefixes.back());
  return reply;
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
    if (rig_.model.rules.diff_may_be_redundant) {
      expected.is_optional = [&](const model::Change& change) {
        return model::is_redundant(change, *older.tree, *newer.tree);
      };
      std::erase_if(expected.items, expected.is_optional);
    }
  }
  return compare({"the diff that ends at", bucket, to}, expected, request, &Answer::changes);
}

std::string Reading::page_of_parts(request::ListParts& request) {
  const model::Upload* found = rig_.model.upload(request.upload.handle);
  Expected<ListedPart> expected{found ? model::kOk : "no-such-upload"};
  if (found != nullptr) {
    auto part = found->parts.upper_bound(static_cast<model::PartNumber>(request.after));
    while (
        part != found->parts.end() &&
        expected.add({ordinal(part->first), part->second.bytes, part->second.etag}, request.most))
      ++part;
  }
  if (expected.more) rig_.probe(seen::kPartsPaged);
  std::string reply = compare({"the list of parts of an upload to", request.upload.bucket},
                              expected, request, &Answer::parts);
  if (!expected.items.empty()) request.after = expected.items.back().number;
  return reply;
}

// The upload that the last page ended with may have ended since, and still marks its place.
std::string Reading::page_of_uploads(request::ListUploads& request, std::uint64_t& after_number) {
  std::multimap<std::string_view, const model::Upload*> all;  // by key, and then oldest first
  for (const model::Upload& upload : rig_.model.uploads) {
    if (upload.bucket == request.bucket && upload.key.starts_with(request.prefix))
      all.emplace(upload.key, &upload);
  }
  const std::string after = request.after ? request.after->key : request.after_key;
  if (rig_.chronicle && rig_.can("ozone-rules")) note_if_names_nest(rig_, request, after);
  Expected<Upload> expected{find_tree(rig_.model, request.bucket, {}).answer};
  std::uint64_t last_number = 0;
  for (const auto& [key, upload] : all) {
    const auto common = rolled_up(upload->key, request.prefix, request.delimiter);
    const bool later_of_same_key = request.after && key == after && upload->number > after_number;
    if (common.value_or(upload->key) <= after && !later_of_same_key) continue;
    if (!(common ? expected.add_prefix(*common, request.most)
                 : expected.add({upload->bucket, upload->key, upload->id}, request.most)))
      break;
    if (!common) last_number = upload->number;
  }
  if (expected.more) rig_.probe(seen::kUploadsPaged);
  std::string reply =
      compare({"the list of uploads to", request.bucket}, expected, request, &Answer::uploads);
  if (!expected.prefixes.empty() &&
      (expected.items.empty() || expected.items.back().key < expected.prefixes.back())) {
    request.after.reset();
    request.after_key = expected.prefixes.back();
  } else if (!expected.items.empty()) {
    request.after = expected.items.back();
    request.after_key.clear();
    after_number = last_number;
  }
  return reply;
}

std::string Reading::page(Cursor& cursor) {
  if (auto* keys = std::get_if<request::List>(&cursor.next)) return page_of_keys(*keys);
  if (auto* parts = std::get_if<request::ListParts>(&cursor.next)) return page_of_parts(*parts);
  return page_of_uploads(std::get<request::ListUploads>(cursor.next), cursor.upload_number);
}

std::string Reading::every_page(Cursor cursor) {
  for (;;) {
    std::string reply = page(cursor);
    if (!more_ || rig_.failed()) return reply;
  }
}

std::string Reading::parts(request::ListParts request) { return every_page({std::move(request)}); }

std::string Reading::uploads(request::ListUploads request) {
  return every_page({std::move(request)});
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
