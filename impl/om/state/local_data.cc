#include "impl/om/state/local_data.h"

#include <fmt/core.h>
#include <yaml-cpp/yaml.h>

#include "impl/om/state/chain.h"
#include "impl/om/tables/tables.h"

namespace reclaimsim::om::impl {

// Only numbers, booleans and our own table names go in, so nothing needs escaping.
std::string print_local_data(const LocalData& data) {
  std::string yaml =
      fmt::format("needsCompaction: {}\nlastCompactionTime: {}\nsstFiltered: {}\n",
                  data.needs_compaction, raw(data.last_compaction_time), data.sst_filtered);
  if (!data.sst_files) return yaml;
  yaml += data.sst_files->empty() ? "sstFiles: {}\n" : "sstFiles:\n";
  for (const auto& [table, files] : *data.sst_files) {
    std::string numbers;
    for (const store::FileNumber file : files) {
      numbers += fmt::format("{}{}", numbers.empty() ? "" : ", ", raw(file));
    }
    yaml += fmt::format("  {}: [{}]\n", table, numbers);
  }
  return yaml;
}

LocalData parse_local_data(const std::string& yaml, const std::string& path) {
  LocalData data;
  try {
    for (const auto& field : YAML::Load(yaml).as<std::map<std::string, YAML::Node>>()) {
      const auto& [name, value] = field;
      if (name == "needsCompaction") data.needs_compaction = value.as<bool>();
      if (name == "sstFiltered") data.sst_filtered = value.as<bool>();
      if (name == "lastCompactionTime") {
        data.last_compaction_time = Milliseconds{value.as<std::uint64_t>()};
      }
      if (name != "sstFiles") continue;
      data.sst_files.emplace();
      using Numbers = std::vector<std::uint64_t>;
      for (const auto& [table, numbers] : value.as<std::map<std::string, Numbers>>()) {
        std::vector<store::FileNumber>& files = (*data.sst_files)[table];
        for (const std::uint64_t number : numbers) files.push_back(store::FileNumber{number});
      }
    }
  } catch (const YAML::Exception& error) {
    // An empty file has no position.
    const int line = error.mark.is_null() ? 1 : error.mark.line + 1;
    throw store::StoreError(fmt::format("{}:{}: {}", path, line, error.msg));
  }
  return data;
}

std::string local_data_path(SnapshotId id) { return database_path(id, {}) + ".yaml"; }

std::string database_path(SnapshotId id, Milliseconds compaction_time) {
  if (compaction_time == Milliseconds{}) {
    std::string path;
    path.reserve(80);
    path.append(kCheckpointDirectory).append("/om.db-").append(uuid_text(id));
    return path;
  }
  return fmt::format("{}/om.db-{}.{}", kCompactedDirectory, uuid_text(id), raw(compaction_time));
}

}  // namespace reclaimsim::om::impl
