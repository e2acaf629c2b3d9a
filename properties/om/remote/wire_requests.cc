#include <array>
#include <utility>

#include "properties/om/remote/wire.h"
#include "reclaimsim/disk.h"
#include "reclaimsim/trace.h"

namespace reclaimsim::om {

void members(Fields& fields, Upload& upload) {
  fields.need("bucket", upload.bucket);
  fields.need("key", upload.key);
  fields.need("upload", upload.handle);
}

void members(Fields& fields, model::ChosenPart& part) {
  std::uint64_t number = ordinal(part.number);
  fields.need("part", number);
  fields.need("etag", part.etag);
  part.number = static_cast<model::PartNumber>(number);
}

namespace {

// In the order of Request.
constexpr auto kOperationWords = std::to_array<std::string_view>({"bucket",
                                                                  "delete-bucket",
                                                                  "quota",
                                                                  "snapshot",
                                                                  "delete-snapshot",
                                                                  "open-key",
                                                                  "allocate",
                                                                  "commit",
                                                                  "delete",
                                                                  "delete-keys",
                                                                  "delete-dir",
                                                                  "rename",
                                                                  "tag",
                                                                  "mkdir",
                                                                  "recover-lease",
                                                                  "recover-close",
                                                                  "mpu-start",
                                                                  "open-part",
                                                                  "commit-part",
                                                                  "mpu-complete",
                                                                  "mpu-abort",
                                                                  "get",
                                                                  "list",
                                                                  "diff",
                                                                  "mpu-parts",
                                                                  "mpu-list",
                                                                  "open-reader",
                                                                  "read",
                                                                  "close-reader",
                                                                  "step",
                                                                  "flush",
                                                                  "flush-memtables",
                                                                  "compact",
                                                                  "prune-dag",
                                                                  "trim-log",
                                                                  "tick",
                                                                  "set",
                                                                  "finalize",
                                                                  "block-fault",
                                                                  "fault",
                                                                  "disarm",
                                                                  "restart",
                                                                  "backup",
                                                                  "restore",
                                                                  "usage",
                                                                  "snapshots",
                                                                  "rows",
                                                                  "narrate",
                                                                  "explain",
                                                                  "tables",
                                                                  "history"});
static_assert(kOperationWords.size() == std::variant_size_v<Request>);

Event parse_fault(const std::string& line) {
  static const std::array kGrammar = {
      Subject{.name = "om", .events = harsh_fault_events(), .open = {}}};
  const Trace trace = parse_trace(line, "the fault", kGrammar);
  if (trace.events.size() != 1) throw Malformed("\"event\" is not one event");
  return trace.events.front();
}

// A member has the same name on the wire in every request that has it.
template <typename Body>
void request_members(Fields& fields, Body& body) {
  if constexpr (requires { body.opened; }) request_members(fields, body.opened);
  if constexpr (requires { body.upload; }) members(fields, body.upload);
  if constexpr (requires { body.bucket; }) fields.need("bucket", body.bucket);
  if constexpr (requires { body.snapshot; }) fields.need("snapshot", body.snapshot);
  if constexpr (requires { body.key; }) fields.need("key", body.key);
  if constexpr (requires { body.keys; }) fields.need("keys", body.keys);
  if constexpr (requires { body.from; }) fields.need("from", body.from);
  if constexpr (requires { body.to; }) fields.need("to", body.to);
  if constexpr (requires { body.tag; }) fields.need("tag", body.tag);
  if constexpr (requires { body.writer; }) fields.need("writer", body.writer);
  if constexpr (requires { body.reader; }) fields.need("reader", body.reader);
  if constexpr (requires { body.blocks; }) fields.need("blocks", body.blocks);
  if constexpr (requires { body.block; }) fields.need("block", body.block);
  if constexpr (requires { body.bytes; }) fields.need("bytes", body.bytes);
  if constexpr (requires { body.hsync; }) fields.need("hsync", body.hsync);
  if constexpr (requires { body.part; }) fields.need("part", body.part);
  if constexpr (requires { body.parts; }) fields.need("parts", body.parts);
  if constexpr (requires { body.etag; }) fields.need("etag", body.etag);
  if constexpr (requires { body.force; }) fields.need("force", body.force);
  if constexpr (requires { body.delimiter; }) fields.may("delimiter", body.delimiter);
  if constexpr (requires { body.most; }) fields.may("max", body.most);
  if constexpr (requires { body.keep; }) fields.need("keep", body.keep);
  if constexpr (requires { body.hours; }) fields.need("hours", body.hours);
  if constexpr (requires { body.setting; }) fields.need("setting", body.setting);
  if constexpr (requires { body.value; }) fields.need("value", body.value);
}

template <typename Body>
void further_members(Fields& /*fields*/, Body& /*body*/) {}

void further_members(Fields& fields, request::CreateBucket& create) {
  fields.choice("layout", create.directories, {"obs", "fso"});
}
void further_members(Fields& fields, request::SetQuota& quota) {
  fields.may("bytes", quota.limits.bytes);
  fields.may("names", quota.limits.names);
}
void further_members(Fields& fields, request::List& list) {
  fields.need("prefix", list.prefix);
  fields.need("after", list.after);
}
void further_members(Fields& fields, request::ListParts& list) { fields.need("after", list.after); }
void further_members(Fields& fields, request::ListUploads& list) {
  fields.may("prefix", list.prefix);
  fields.may("after", list.after);
  fields.may("after-key", list.after_key);
}
void further_members(Fields& fields, request::Flush& flush) { fields.may("count", flush.count); }
void further_members(Fields& fields, request::BackUp& backup) {
  fields.choice("at", backup.at_crash, {"now", "crash"});
}
void further_members(Fields& fields, request::Narrate& narrate) {
  fields.may("event", narrate.event);
}

void further_members(Fields& fields, request::TakeStep& step) {
  std::string word(word_of(step.service));
  fields.need("service", word);
  const std::optional<Service> service = service_named(word);
  if (!service) throw Malformed("there is no service " + word);
  step.service = *service;
}

void further_members(Fields& fields, request::BlockFault& fault) {
  fields.choice("kind", fault.frees_anyway, {"refuse", "lose-reply"});
  fields.need("after", fault.after);
  fields.need("count", fault.count);
}

void further_members(Fields& fields, request::DiskFault& fault) {
  std::string line = print_event(fault.event);
  fields.need("event", line);
  if (fields.reading()) fault.event = parse_fault(line);
}

void further_members(Fields& fields, request::History& history) {
  fields.choice("about", history.about,
                {"block", "key", "snapshot", "usage", "chain", "size", "row", "service", "error"});
  fields.need("name", history.name);
}

void move_members(Fields& fields, Request& request) {
  std::visit(
      [&](auto& body) {
        request_members(fields, body);
        further_members(fields, body);
      },
      request);
}

template <std::size_t... kIndexes>
Request blank_request(std::size_t index, std::index_sequence<kIndexes...> /*all*/) {
  static const std::array kBlanks = {Request(std::in_place_index<kIndexes>)...};
  return kBlanks.at(index);
}

}  // namespace

nlohmann::json write_request(Request request) {
  nlohmann::json json;
  Fields fields = Fields::into(json);
  std::string word(kOperationWords.at(request.index()));
  fields.need("op", word);
  move_members(fields, request);
  return json;
}

Request read_request(const nlohmann::json& json) {
  Fields fields = Fields::from(json);
  std::string word;
  fields.need("op", word);
  const auto* found = std::ranges::find(kOperationWords, word);
  if (found == kOperationWords.end()) throw Malformed("there is no operation " + word);
  Request request = blank_request(static_cast<std::size_t>(found - kOperationWords.begin()),
                                  std::make_index_sequence<kOperationWords.size()>());
  move_members(fields, request);
  return request;
}

}  // namespace reclaimsim::om
