#include <array>
#include <map>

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
  if constexpr (requires { body.to; }) fields.need("to", body.to);
  if constexpr (requires { body.writer; }) fields.need("writer", body.writer);
  if constexpr (requires { body.reader; }) fields.need("reader", body.reader);
  if constexpr (requires { body.blocks; }) fields.need("blocks", body.blocks);
  if constexpr (requires { body.bytes; }) fields.need("bytes", body.bytes);
  if constexpr (requires { body.part; }) fields.need("part", body.part);
  if constexpr (requires { body.delimiter; }) fields.may("delimiter", body.delimiter);
  if constexpr (requires { body.most; }) fields.may("max", body.most);
}

template <typename Body>
void further_members(Fields& fields, Body& body) {
  if constexpr (requires { body.own_members(fields); }) body.own_members(fields);
}

void further_members(Fields& fields, request::TakeStep& step) {
  std::string word(word_of(step.service));
  fields.need("service", word);
  const std::optional<Service> service = service_named(word);
  if (!service) throw Malformed("there is no service " + word);
  step.service = *service;
}

void further_members(Fields& fields, request::DiskFault& fault) {
  std::string line = print_event(fault.event);
  fields.need("event", line);
  if (fields.reading()) fault.event = parse_fault(line);
}

void move_members(Fields& fields, Request& request) {
  std::visit(
      [&](auto& body) {
        request_members(fields, body);
        further_members(fields, body);
      },
      request);
}

template <typename... Bodies>
std::map<std::string, Request> blank_requests(const std::variant<Bodies...>& /*any*/) {
  return {{Bodies::kOp, Bodies()}...};
}

}  // namespace

nlohmann::json write_request(Request request) {
  nlohmann::json json;
  Fields fields = Fields::into(json);
  json["op"] = std::visit([](const auto& body) { return body.kOp; }, request);
  move_members(fields, request);
  return json;
}

Request read_request(const nlohmann::json& json) {
  static const std::map<std::string, Request> kBlanks = blank_requests(Request());
  Fields fields = Fields::from(json);
  std::string word;
  fields.need("op", word);
  if (!kBlanks.contains(word)) throw Malformed("there is no operation " + word);
  Request request = kBlanks.at(word);
  move_members(fields, request);
  return request;
}

}  // namespace reclaimsim::om
