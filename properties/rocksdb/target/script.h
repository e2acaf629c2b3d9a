// A run as the C++ statements that would repeat it, for `export`. Each call into RocksDB is noted
// before it is made, so that one which crashes is there. program/support defines what they use.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <rocksdb/convenience.h>

#include <concepts>
#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "properties/rocksdb/target/instance.h"
#include "reclaimsim/subject.h"

namespace reclaimsim::rocksdb_subject {

// Text that is C++ already. Any other becomes a string literal.
struct Code {
  std::string text;
};

// A path of the simulated disk.
struct Path {
  std::string_view text;
};

std::string literal(std::string_view bytes);

class Script {
 public:
  // What a note of this class starts with.
  static constexpr std::string_view kLine = "c++ ";
  static constexpr std::string_view kRewrap = "c++-rewrap ";  // the last call, in this for `ok`
  static constexpr std::string_view kDrop = "c++-drop";
  static constexpr std::string_view kEnterJob = "c++-enter ";
  static constexpr std::string_view kLeaveJob = "c++-leave";

  // Until then, and after a failure, all here does nothing.
  void record_to(Recorder* recorder) { recorder_ = recorder; }
  explicit operator bool() const { return recorder_ != nullptr && !recorder_->failed(); }

  // Each {} takes an argument, as C++.
  void line(std::string_view format, const auto&... arguments) {
    if (*this) note(kLine, code(format, arguments...).text);
  }
  // Of one that returns a status.
  void call(std::string_view format, const auto&... arguments) {
    if (*this) note(kLine, "ok(" + code(format, arguments...).text + ");");
  }
  Code code(std::string_view format, const auto&... arguments) {
    return *this ? filled(format, {spell(arguments)...}) : Code();
  }
  // A new name for a variable.
  Code variable(std::string_view stem);

  // The last call was one that RocksDB may refuse.
  void may_refuse(bool has_refused) { note(kRewrap, has_refused ? "refused" : "accepted"); }
  void drop_last_line() { note(kDrop, ""); }
  // What lies between runs inside a job of the call before.
  void enter_job(std::string_view job) { note(kEnterJob, job); }
  void leave_job() { note(kLeaveJob, ""); }

  void name(const void* handle, Code its_name) {
    if (*this) names_[handle] = std::move(its_name.text);
  }

  // A call of Put, Merge or one of the deletes, up to its family; and its arguments from there.
  Code verb(const model::Write& write);
  Code operands(const model::Write& write);

 private:
  void note(std::string_view mark, std::string_view text);
  static Code filled(std::string_view format, const std::vector<std::string>& arguments);
  // Declares a variable with those of its fields that are not empty.
  std::string declare(std::string_view type, const std::map<std::string_view, std::string>& fields);

  static std::string spell(const Code& code) { return code.text; }
  static std::string spell(const Path& path);
  static std::string spell(std::string_view text) { return literal(text); }
  static std::string spell(std::integral auto number) { return fmt::format("{}", number); }
  static std::string spell(const Instance& instance) { return instance.variable(); }
  static std::string spell(Opening::Mode mode);
  static std::string spell(Family* family);
  static std::string spell(const model::Rows& rows);
  static std::string spell(const model::Store& store);
  static std::string spell(std::span<const model::Store> stores);
  static std::string spell(std::span<const model::Write> ranges);
  template <typename Item>
  std::string spell(const std::vector<Item>& items) {
    std::vector<std::string> texts;
    texts.reserve(items.size());
    for (const Item& item : items) texts.push_back(spell(item));
    return fmt::format("{{{}}}", fmt::join(texts, ", "));
  }
  std::string spell(const rocksdb::Snapshot* handle) { return name_of(handle); }
  std::string spell(const rocksdb::Transaction* handle) { return name_of(handle); }
  std::string name_of(const void* handle);
  std::string spell(const rocksdb::Slice* bound);
  std::string spell(const rocksdb::ReadOptions& options);
  std::string spell(const rocksdb::WriteOptions& options);
  std::string spell(const rocksdb::FlushOptions& options);
  std::string spell(const rocksdb::CompactRangeOptions& options);
  std::string spell(const rocksdb::CompactionOptions& options);
  std::string spell(const rocksdb::IngestExternalFileOptions& options);
  std::string spell(const rocksdb::IngestExternalFileArg& argument);

  Recorder* recorder_ = nullptr;
  std::map<const void*, std::string> names_;
  std::uint64_t variables_ = 0;
};

}  // namespace reclaimsim::rocksdb_subject
