// Requests and answers as the JSON of docs/adapters.md. Reading throws Malformed.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "properties/om/remote/fields.h"
#include "properties/om/target/request.h"

namespace reclaimsim::om {

nlohmann::json write_request(Request request);
Request read_request(const nlohmann::json& json);

// They hold until the next.
struct WireHints {
  std::uint64_t unpurged = 0;
  std::vector<std::string> idle = {};
};

struct WireAnswer {
  Answer answer;
  std::optional<WireHints> hints = {};
};

nlohmann::json write_answer(const Request& request, WireAnswer answer);
WireAnswer read_answer(const Request& request, const nlohmann::json& json);

// An item of `mpu-list`, and part of the requests about an upload.
void members(Fields& fields, Upload& upload);

}  // namespace reclaimsim::om
