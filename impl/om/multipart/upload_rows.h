// An upload's rows, in either schema. V1 keeps every part inside the upload's row, so each part
// commit rewrites them all. V2 gives each part a row of its own. An upload never changes schema.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "impl/om/base/bugs.h"
#include "impl/om/base/listings.h"
#include "impl/om/keys/buckets.h"

namespace reclaimsim::om::impl {

constexpr std::uint32_t kInlinePartsSchema = 0;
constexpr std::uint32_t kPartRowsSchema = 1;

// The upload id, '/', and the number in four big-endian bytes, so that rows sort by number.
std::string part_row(std::string_view upload_id, std::uint32_t number, Bug bug = Bug::none);

struct Part {
  std::uint32_t number = 0;
  proto::KeyInfo key;  // blocks, size and ETag
};

class UploadRows {
 public:
  static std::optional<UploadRows> find(const Rows& rows, const Upload& upload, Bug bug);
  UploadRows(const Rows& rows, proto::MultipartKeyInfo info, Bug bug)
      : rows_(rows), info_(std::move(info)), bug_(bug) {}

  [[nodiscard]] const proto::MultipartKeyInfo& info() const { return info_; }
  // KEY/UPLOAD_ID
  [[nodiscard]] std::string path() const { return info_.key_name() + '/' + info_.upload_id(); }
  // The row that the key would have had when the upload began, from which open keys take theirs.
  [[nodiscard]] std::string key_row(const Bucket& bucket) const;
  [[nodiscard]] std::string part_name(std::uint32_t number) const;

  [[nodiscard]] std::optional<Part> part(std::uint32_t number) const;
  [[nodiscard]] std::vector<Part> parts(std::uint32_t after = 0,
                                        std::size_t most = kNoPageLimit) const;

  void put_part(Transaction& transaction, Part part);
  void save(Transaction& transaction);
  void erase(Transaction& transaction, const Bucket& bucket, const std::vector<Part>& parts) const;

 private:
  [[nodiscard]] bool has_part_rows() const { return info_.schema_version() == kPartRowsSchema; }
  [[nodiscard]] Part to_part(const proto::MultipartPartInfo& row) const;

  Rows rows_;
  proto::MultipartKeyInfo info_;
  Bug bug_;
};

}  // namespace reclaimsim::om::impl
