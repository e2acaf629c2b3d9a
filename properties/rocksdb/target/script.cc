#include "properties/rocksdb/target/script.h"

#include <array>

namespace reclaimsim::rocksdb_subject {
namespace {

// Empty if it is as usual.
template <typename Value>
std::string unless_usual(Value value, Value usual) {
  return value == usual ? "" : fmt::format("{}", value);
}

}  // namespace

std::string literal(std::string_view bytes) {
  std::string text = "\"";
  for (const char byte : bytes) {
    if (byte == '"' || byte == '\\' || byte == '?') {
      text += {'\\', byte};
    } else if (byte >= ' ' && byte <= '~') {
      text += byte;
    } else {
      text += fmt::format("\\{:03o}", static_cast<unsigned char>(byte));
    }
  }
  text += '"';
  const bool has_zero = bytes.find('\0') != std::string_view::npos;
  return has_zero ? fmt::format("string({}, {})", text, bytes.size()) : text;
}

void Script::note(std::string_view mark, std::string_view text) {
  if (*this) recorder_->note(fmt::format("{}{}", mark, text));
}

Code Script::filled(std::string_view format, const std::vector<std::string>& arguments) {
  std::string text;
  for (const std::string& argument : arguments) {
    const std::size_t place = format.find("{}");
    text.append(format.substr(0, place)).append(argument);
    format.remove_prefix(place + 2);
  }
  return {text.append(format)};
}

Code Script::variable(std::string_view stem) {
  return {*this ? fmt::format("{}{}", stem, ++variables_) : ""};
}

Code Script::verb(const model::Write& write) {
  constexpr std::array kVerbs = {"Put", "Merge", "Delete", "SingleDelete", "DeleteRange"};
  return {*this ? kVerbs.at(static_cast<std::size_t>(write.kind)) : ""};
}

Code Script::operands(const model::Write& write) {
  using enum model::Write::Kind;
  if (write.kind == erase_range) return code("{}, {}", write.key, write.end);
  if (write.kind != put && write.kind != merge) return code("{}", write.key);
  const bool has_filler = write.value.find('*') != std::string::npos;
  return code(has_filler ? "{}, value({})" : "{}, {}", write.key, write.value);
}

std::string Script::declare(std::string_view type,
                            const std::map<std::string_view, std::string>& fields) {
  std::string name;
  for (const auto& [field, value] : fields) {
    if (value.empty()) continue;
    if (name.empty()) {
      name = variable("options").text;
      note(kLine, fmt::format("{} {};", type, name));
    }
    note(kLine, fmt::format("{}.{} = {};", name, field, value));
  }
  return name.empty() ? fmt::format("{}()", type) : name;
}

std::string Script::spell(const Path& path) { return literal(fmt::format("disk{}", path.text)); }

std::string Script::spell(Opening::Mode mode) {
  constexpr std::array kModes = {"create", "writable", "read_only", "secondary"};
  return fmt::format("Mode::{}", kModes.at(static_cast<std::size_t>(mode)));
}

std::string Script::spell(Family* family) { return "db[" + literal(family->GetName()) + "]"; }

std::string Script::spell(const model::Rows& rows) {
  std::vector<std::string> pairs;
  for (const auto& [key, value] : rows) {
    pairs.push_back(fmt::format("{{{}, {}}}", literal(key), literal(value)));
  }
  return fmt::format("Rows{{{}}}", fmt::join(pairs, ", "));
}

std::string Script::spell(const model::Store& store) {
  std::vector<std::string> families;
  families.reserve(store.families.size());
  for (const auto& [name, rows] : store.families) {
    families.push_back(fmt::format("{{{}, {}}}", literal(name), spell(rows)));
  }
  std::vector<std::string> prepared;
  prepared.reserve(store.prepared.size());
  for (const std::string& name : store.prepared) prepared.push_back(literal(name));
  return fmt::format("State{{{{{}}}{}}}", fmt::join(families, ", "),
                     prepared.empty() ? "" : fmt::format(", {{{}}}", fmt::join(prepared, ", ")));
}

std::string Script::spell(std::span<const model::Store> stores) {
  std::vector<std::string> states;
  for (const model::Store& store : stores) states.push_back(spell(store));
  return fmt::format("{{{}}}", fmt::join(states, ",\n               "));
}

std::string Script::spell(std::span<const model::Write> ranges) {
  std::vector<std::string> pairs;
  for (const model::Write& range : ranges) {
    pairs.push_back(fmt::format("std::pair({}, {})", literal(range.key), literal(range.end)));
  }
  return fmt::format("{{{}}}", fmt::join(pairs, ", "));
}

std::string Script::name_of(const void* handle) {
  return handle == nullptr ? "nullptr" : names_.at(handle);
}

std::string Script::spell(const rocksdb::Slice* bound) {
  if (bound == nullptr) return "nullptr";
  const Code bytes = variable("key");
  const Code slice = variable("bound");
  line("const string {} = {};", bytes, bound->ToStringView());
  line("const Slice {} = {};", slice, bytes);
  return "&" + slice.text;
}

std::string Script::spell(const rocksdb::ReadOptions& options) {
  return declare("ReadOptions",
                 {{"snapshot", options.snapshot == nullptr ? "" : spell(options.snapshot)},
                  {"total_order_seek", unless_usual(options.total_order_seek, false)},
                  {"auto_prefix_mode", unless_usual(options.auto_prefix_mode, false)},
                  {"pin_data", unless_usual(options.pin_data, false)},
                  {"tailing", unless_usual(options.tailing, false)},
                  {"fill_cache", unless_usual(options.fill_cache, true)},
                  {"verify_checksums", unless_usual(options.verify_checksums, true)},
                  {"adaptive_readahead", unless_usual(options.adaptive_readahead, false)},
                  {"async_io", unless_usual(options.async_io, false)},
                  {"background_purge_on_iterator_cleanup",
                   unless_usual(options.background_purge_on_iterator_cleanup, false)},
                  {"readahead_size", unless_usual<std::size_t>(options.readahead_size, 0)}});
}

std::string Script::spell(const rocksdb::WriteOptions& options) {
  return declare("WriteOptions", {{"sync", unless_usual(options.sync, false)},
                                  {"disableWAL", unless_usual(options.disableWAL, false)}});
}

std::string Script::spell(const rocksdb::FlushOptions& options) {
  return declare("FlushOptions", {{"wait", unless_usual(options.wait, true)}});
}

std::string Script::spell(const rocksdb::CompactRangeOptions& options) {
  constexpr std::array kBottommost = {"BottommostLevelCompaction::kSkip", "",
                                      "BottommostLevelCompaction::kForce",
                                      "BottommostLevelCompaction::kForceOptimized"};
  const bool collects_blobs =
      options.blob_garbage_collection_policy == rocksdb::BlobGarbageCollectionPolicy::kForce;
  return declare("CompactRangeOptions",
                 {{"exclusive_manual_compaction",
                   unless_usual(options.exclusive_manual_compaction,
                                rocksdb::CompactRangeOptions().exclusive_manual_compaction)},
                  {"change_level", unless_usual(options.change_level, false)},
                  {"target_level", unless_usual(options.target_level, -1)},
                  {"bottommost_level_compaction",
                   kBottommost.at(static_cast<std::size_t>(options.bottommost_level_compaction))},
                  {"blob_garbage_collection_policy",
                   collects_blobs ? "BlobGarbageCollectionPolicy::kForce" : ""},
                  {"blob_garbage_collection_age_cutoff", collects_blobs ? "1" : ""}});
}

std::string Script::spell(const rocksdb::CompactionOptions& options) {
  return declare("CompactionOptions",
                 {{"compression", "kDisableCompressionOption"},
                  {"output_file_size_limit",
                   unless_usual(options.output_file_size_limit,
                                rocksdb::CompactionOptions().output_file_size_limit)}});
}

std::string Script::spell(const rocksdb::IngestExternalFileOptions& options) {
  return declare("IngestExternalFileOptions",
                 {{"move_files", unless_usual(options.move_files, false)},
                  {"write_global_seqno", spell(options.write_global_seqno)},
                  {"verify_checksums_before_ingest",
                   unless_usual(options.verify_checksums_before_ingest, false)},
                  {"allow_global_seqno", unless_usual(options.allow_global_seqno, true)},
                  {"allow_blocking_flush", unless_usual(options.allow_blocking_flush, true)}});
}

std::string Script::spell(const rocksdb::IngestExternalFileArg& argument) {
  const Code files = variable("files");
  line("IngestExternalFileArg {};", files);
  line("{}.column_family = {};", files, argument.column_family);
  line("{}.options = {};", files, argument.options);
  for (const std::string& path : argument.external_files) {
    line("{}.external_files.push_back({});", files, Path{path});
  }
  return files.text;
}

}  // namespace reclaimsim::rocksdb_subject
