#include <utility>

#include "properties/om/remote/wire.h"

namespace reclaimsim::om {

struct WireExpiry {
  std::vector<std::string> writers;
  std::vector<std::string> uploads;
};

void members(Fields& fields, WireExpiry& expired) {
  fields.may("writers", expired.writers);
  fields.may("uploads", expired.uploads);
}

void members(Fields& fields, WireHints& hints) {
  fields.may("unpurged", hints.unpurged);
  fields.may("idle", hints.idle);
}

void members(Fields& fields, Object& object) {
  fields.need("path", object.path);
  fields.may("bytes", object.bytes);
  fields.may("blocks", object.blocks);
  fields.may("tag", object.tag);
}

void members(Fields& fields, model::Change& change) {
  fields.choice("kind", change.kind, {"deleted", "renamed", "created", "modified"});
  fields.need("path", change.path);
  fields.may("to", change.new_path);
}

void members(Fields& fields, ListedPart& part) {
  fields.need("part", part.number);
  fields.need("bytes", part.bytes);
  fields.need("etag", part.etag);
}

void members(Fields& fields, model::Usage& usage) {
  fields.need("bytes", usage.bytes);
  fields.need("names", usage.names);
}

void members(Fields& fields, SnapshotRow& row) {
  fields.need("id", row.id);
  fields.need("bucket", row.bucket);
  fields.need("name", row.name);
  fields.may("deleted", row.deleted);
  fields.may("previous", row.previous);
  fields.may("global-previous", row.global_previous);
  fields.may("exclusive-bytes", row.exclusive_bytes);
}

void members(Fields& fields, Row& row) {
  fields.choice("kind", row.kind, {"object", "pending", "snapshot", "part", "open"});
  fields.need("table", row.table);
  fields.need("key", row.key);
  fields.may("bucket", row.bucket);
}

void members(Fields& fields, View::Table& table) {
  fields.need("title", table.title);
  fields.need("columns", table.columns);
  fields.need("rows", table.rows);
}

void members(Fields& fields, Freed& group) {
  fields.need("blocks", group.blocks);
  fields.may("refused", group.refused);
  fields.may("by", group.by);
  fields.may("why", group.why);
}

namespace {

template <typename... Kinds>
bool is_one_of(const Request& request) {
  return (std::holds_alternative<Kinds>(request) || ...);
}

void status_member(Fields& fields, model::Answer& status) {
  std::string word(status == model::kOk ? "" : status);
  fields.may("status", word);
  if (!fields.reading() || word.empty() || word == model::kOk) return;
  const auto* found = std::ranges::find(kRefusals, word);
  if (found == kRefusals.end() && word != kRefused) throw Malformed("there is no status " + word);
  status = found == kRefusals.end() ? kRefused : *found;
}

void handle_member(Fields& fields, const char* name, std::string& handle) {
  fields.need(name, handle);
  if (handle.empty()) throw Malformed(std::string("\"") + name + "\" is empty");
}

// What only a request that has succeeded brings.
void result_members(Fields& fields, const Request& asked, Answer& answer) {
  using namespace request;  // NOLINT(google-build-using-namespace): it names nearly all of them
  if (is_one_of<OpenKey, OpenPart>(asked)) handle_member(fields, "writer", answer.handle);
  if (is_one_of<StartUpload>(asked)) handle_member(fields, "upload", answer.handle);
  if (is_one_of<OpenReader>(asked)) handle_member(fields, "reader", answer.handle);
  if (is_one_of<DeleteKeys, Flush>(asked)) fields.need("count", answer.count);
  if (is_one_of<Get, List, Read>(asked)) fields.need("items", answer.objects);
  if (is_one_of<Diff>(asked)) fields.need("items", answer.changes);
  if (is_one_of<ListParts>(asked)) fields.need("items", answer.parts);
  if (is_one_of<ListUploads>(asked)) fields.need("items", answer.uploads);
  if (is_one_of<List, ListParts, ListUploads>(asked)) fields.may("more", answer.more);
  if (is_one_of<List, ListUploads>(asked)) fields.may("prefixes", answer.prefixes);
  if (is_one_of<CompleteUpload>(asked)) fields.may("etag", answer.etag);
  if (is_one_of<Snapshots>(asked)) fields.need("items", answer.snapshots);
  if (is_one_of<Rows>(asked)) fields.need("items", answer.rows);
  if (is_one_of<Tables>(asked)) fields.need("items", answer.tables);
  if (is_one_of<Explain, History>(asked)) fields.need("story", answer.story);
  if (is_one_of<Usage>(asked)) {
    fields.need("used", answer.used);
    fields.may("retained", answer.retained);
  }
  if (is_one_of<TakeStep>(asked)) {
    fields.need("did", answer.step.did);
    fields.choice("state", answer.step.state, {"idle", "blocked", "more", "done"});
    fields.may("changed", answer.step.changed);
  }
}

void answer_members(Fields& fields, const Request& request, WireAnswer& wire) {
  Answer& answer = wire.answer;
  status_member(fields, answer.status);
  fields.may("detail", answer.detail);
  fields.may("storage-error", answer.storage_error);
  fields.may("down", answer.down);
  if (answer.ok() && !answer.storage_error) result_members(fields, request, answer);
  fields.may("allocated", answer.allocated);
  fields.may("freed", answer.freed);
  fields.may("index", answer.index);
  fields.may("notes", answer.notes);
  fields.may("hints", wire.hints);

  std::optional<WireExpiry> expired;
  if (!answer.expired_writers.empty() || !answer.expired_uploads.empty())
    expired = {answer.expired_writers, answer.expired_uploads};
  fields.may("expired", expired);
  if (!expired) return;
  answer.expired_writers = std::move(expired->writers);
  answer.expired_uploads = std::move(expired->uploads);
}

}  // namespace

nlohmann::json write_answer(const Request& request, WireAnswer answer) {
  nlohmann::json json;
  Fields fields = Fields::into(json);
  answer_members(fields, request, answer);
  return json;
}

WireAnswer read_answer(const Request& request, const nlohmann::json& json) {
  WireAnswer answer;
  Fields fields = Fields::from(json);
  answer_members(fields, request, answer);
  // A refusal may bring the members of a success, and one answer those of another.
  fields.warn_of_rest("answer member",
                      {"writer", "upload", "reader", "count", "items", "more", "prefixes", "etag",
                       "story", "used", "retained", "did", "state", "changed", "crash", "error"});
  return answer;
}

}  // namespace reclaimsim::om
