#include "impl/vsst/files/record_file.h"

#include <rocksdb/env.h>
#include <xxhash.h>

#include "impl/vsst/files/fixed64.h"

namespace reclaimsim::vsst {
namespace {

constexpr std::size_t kRecordHeaderBytes = 3 * kFixed64Bytes;
constexpr std::size_t kLeastSectorBytes = 16;
// Neither mark is zero, so that a record never begins with what looks like a hole.
constexpr std::uint64_t kAfterSynced = std::uint64_t{1} << 56;
constexpr std::uint64_t kAfterUnsynced = std::uint64_t{2} << 56;
constexpr std::uint64_t kLengthMask = kAfterSynced - 1;

std::uint64_t checksum(std::string_view bytes) { return XXH3_64bits(bytes.data(), bytes.size()); }

// Some file systems extend a file before its data lands.
bool never_written(std::string_view bytes) {
  return bytes.find_first_not_of('\0') == std::string_view::npos;
}

bool has_intact_header(std::string_view record) {
  return read_fixed64(record.substr(kFixed64Bytes)) == checksum(record.substr(0, kFixed64Bytes));
}

bool has_hole(std::string_view file, std::size_t begin, std::size_t end) {
  while (begin < end) {
    const std::size_t sector_end = (begin / kLeastSectorBytes + 1) * kLeastSectorBytes;
    if (never_written(file.substr(begin, sector_end - begin))) return true;
    begin = sector_end;
  }
  return false;
}

// Whether some later record says that the one which `rest` begins with had been synced.
bool was_synced(std::string_view rest) {
  for (rest.remove_prefix(1); rest.size() >= kRecordHeaderBytes; rest.remove_prefix(1)) {
    if (has_intact_header(rest) && (read_fixed64(rest) & kAfterUnsynced) == 0) return true;
  }
  return false;
}

}  // namespace

RecordWriter::RecordWriter() = default;
RecordWriter::RecordWriter(RecordWriter&&) noexcept = default;
RecordWriter& RecordWriter::operator=(RecordWriter&&) noexcept = default;
RecordWriter::~RecordWriter() = default;

Status RecordWriter::create(rocksdb::Env& env, const std::string& path) {
  last_ = Sync::yes;
  return env.NewWritableFile(path, &file_, rocksdb::EnvOptions());
}

Status RecordWriter::append(std::string_view payload, Sync sync) {
  std::string record;
  append_fixed64(record, payload.size() | (last_ == Sync::yes ? kAfterSynced : kAfterUnsynced));
  append_fixed64(record, checksum(record));
  append_fixed64(record, checksum(payload));
  record += payload;
  VSST_TRY(file_->Append(record));
  last_ = sync;
  return sync == Sync::yes ? file_->Sync() : file_->Flush();
}

Status read_records(const Options& options, const std::string& path,
                    std::vector<std::string>& records) {
  std::string bytes;
  VSST_TRY(rocksdb::ReadFileToString(options.env, path, &bytes));
  std::string_view rest = bytes;
  while (rest.size() >= kRecordHeaderBytes && !never_written(rest)) {
    const std::size_t start = bytes.size() - rest.size();
    const std::uint64_t length = has_intact_header(rest) ? read_fixed64(rest) & kLengthMask : 0;
    if (length > rest.size() - kRecordHeaderBytes) break;
    const std::string_view payload = rest.substr(kRecordHeaderBytes, length);
    if (!has_intact_header(rest) ||
        read_fixed64(rest.substr(2 * kFixed64Bytes)) != checksum(payload)) {
      if (has_hole(bytes, start, start + kRecordHeaderBytes + length) && !was_synced(rest)) {
        options.notice("record-with-hole-dropped");
        break;
      }
      return Status::Corruption(path,
                                "the record at byte " + std::to_string(start) + " is damaged");
    }
    records.emplace_back(payload);
    rest.remove_prefix(kRecordHeaderBytes + payload.size());
  }
  if (!rest.empty()) options.notice("torn-record-dropped");
  return Status::OK();
}

}  // namespace reclaimsim::vsst
