// The parts of no-leak and settles that know our files. Sizes are measured on the disk, and never
// taken from the store.
#include <fmt/core.h>
#include <rocksdb/env.h>

#include <stdexcept>

#include "properties/vsst/own/own_target.h"
#include "properties/vsst/target/words.h"

namespace reclaimsim::vsst {
namespace {

// The design gives a table its file's size times the share of the blocks that its bounds touch.
class MeasuredFile {
 public:
  MeasuredFile(rocksdb::Env& env, const TableFormat& format, FileNumber file) {
    const Status measured =
        env.GetFileSize(fmt::format("{}/{}", kStorePath, NumberedFile{file}.name()), &bytes_);
    if (!measured.ok()) throw std::runtime_error("cannot measure a file: " + measured.ToString());
    std::uint64_t in_block = format.block_bytes;
    for (const Entry& entry : read_whole_file(format, file).entries) {
      if (in_block >= format.block_bytes) {
        first_keys_.push_back(entry.key);
        in_block = 0;
      }
      in_block += encode_key(entry).size() + encode_value(entry).size();
    }
  }

  [[nodiscard]] std::uint64_t bytes() const { return bytes_; }

  [[nodiscard]] std::uint64_t bytes_within(const Span& bounds) const {
    if (first_keys_.empty()) return bytes_;
    const auto starts = std::ranges::lower_bound(first_keys_, bounds.begin);
    auto blocks =
        static_cast<std::uint64_t>(std::ranges::lower_bound(first_keys_, bounds.end) - starts);
    const bool on_an_edge =
        starts == first_keys_.begin() || (starts != first_keys_.end() && *starts == bounds.begin);
    if (!on_an_edge) ++blocks;
    return std::max<std::uint64_t>(1, bytes_ * blocks / first_keys_.size());
  }

 private:
  std::uint64_t bytes_ = 0;
  std::vector<std::string> first_keys_;  // of each block
};

struct Sizes {
  struct File {
    MeasuredFile measured;
    std::uint64_t live_bytes = 0;
  };
  std::map<FileNumber, File> files;
  std::vector<std::uint64_t> level_bytes;
};

Sizes measure(rocksdb::Env& env, const TableFormat& format, const Levels& levels) {
  Sizes sizes;
  for (const Level& level : levels) {
    std::uint64_t& level_bytes = sizes.level_bytes.emplace_back();
    for (const TablePointer& table : level) {
      const FileNumber number = table->backing->number;
      if (!sizes.files.contains(number)) sizes.files.insert({number, {{env, format, number}}});
      Sizes::File& file = sizes.files.at(number);
      const std::uint64_t bytes = file.measured.bytes_within(table->bounds);
      file.live_bytes += bytes;
      level_bytes += bytes;
    }
  }
  return sizes;
}

// If it is the wrong log that stays, `recovers` sees that.
std::optional<Leftover> stray_file(rocksdb::Env& env) {
  std::set<std::string> names = names_in_store(env);
  std::erase_if(names, [](const std::string& name) {
    return name.ends_with(".sst") || name == "LOCK" || name == "MANIFEST";
  });
  const auto newest_log = std::find_if(
      names.rbegin(), names.rend(), [](const std::string& name) { return name.ends_with(".log"); });
  if (newest_log != names.rend()) names.erase(std::prev(newest_log.base()));
  if (names.empty()) return std::nullopt;
  const std::string& name = *names.begin();
  return Leftover{"no-leak", name + " is still there, and nothing uses it", {{name}}};
}

std::optional<Leftover> sliver(const Sizes& sizes, const Options& options) {
  for (const auto& [number, file] : sizes.files) {
    if (file.live_bytes * 100 >= file.measured.bytes() * options.min_live_percent) continue;
    const std::string name = NumberedFile{number}.name();
    return Leftover{"no-leak",
                    fmt::format("{} is kept for {} of its {} bytes", name, file.live_bytes,
                                file.measured.bytes()),
                    {{name}}};
  }
  return std::nullopt;
}

std::optional<Leftover> level_due(const Levels& levels, const Sizes& sizes,
                                  const Options& options) {
  const auto due = [&](std::size_t level, std::uint64_t load, const char* unit, auto limit) {
    Topic topic;
    for (const TablePointer& table : levels[level])
      topic.files.insert(describe(*table, level).file);
    return Leftover{"settles",
                    fmt::format("compaction is idle, but level {} has {} {} and is due at {}",
                                level, load, unit, limit),
                    std::move(topic)};
  };
  if (levels[0].size() >= options.level0_tables) {
    return due(0, levels[0].size(), "tables", options.level0_tables);
  }
  auto limit = static_cast<double>(options.level1_bytes);
  for (std::size_t level = 1; level + 1 < levels.size(); ++level) {
    const std::uint64_t bytes = sizes.level_bytes[level];
    if (static_cast<double>(bytes) >= limit) {
      return due(level, bytes, "bytes", static_cast<std::uint64_t>(limit));
    }
    limit *= static_cast<double>(options.level_growth);
  }
  return std::nullopt;
}

}  // namespace

bool OwnTarget::may_keep(const std::string& file) const { return claims_.cover(number_of(file)); }

std::optional<Leftover> OwnTarget::find_leftover() const {
  if (auto stray = stray_file(*options_.env)) return stray;
  const Sizes sizes = measure(*options_.env, format_, levels());
  if (auto kept = sliver(sizes, options_)) return kept;
  return level_due(levels(), sizes, options_);
}

}  // namespace reclaimsim::vsst
