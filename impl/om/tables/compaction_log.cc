#include "impl/om/tables/compaction_log.h"

#include <fmt/core.h>

#include <charconv>

#include "impl/om/tables/records.pb.h"
#include "impl/om/tables/rows.h"

namespace reclaimsim::om::impl {
namespace {

Table table_named(const std::string& name) {
  for (std::size_t position = 0; position < kTableCount; ++position) {
    const auto table = static_cast<Table>(position);
    if (table_name(table) == name) return table;
  }
  throw store::StoreError("compactionLogTable names the unknown table \"" + name + '"');
}

store::FileNumber number_of(const proto::CompactionFileInfo& file) {
  const std::string& name = file.file_name();
  std::uint64_t number = 0;
  if (std::from_chars(name.data(), name.data() + name.size(), number).ec != std::errc())
    throw store::StoreError("compactionLogTable has the bad file name \"" + name + '"');
  return store::FileNumber{number};
}

}  // namespace

std::string encode_compaction(const store::Compaction& compaction, Milliseconds time) {
  const auto fill = [&](proto::CompactionFileInfo& info, store::FileNumber file) {
    info.set_file_name(fmt::format("{:06}", raw(file)));
    info.set_column_family(table_name(compaction.column));
  };
  proto::CompactionLogEntry entry;
  entry.set_compaction_time(raw(time));
  for (const store::FileNumber file : compaction.inputs) fill(*entry.add_input_files(), file);
  for (const store::FileNumber file : compaction.outputs) fill(*entry.add_output_files(), file);
  return entry.SerializeAsString();
}

store::Compaction decode_compaction(std::string_view bytes) {
  const auto entry = parse<proto::CompactionLogEntry>(bytes);
  store::Compaction compaction{table_named(
      entry.input_files().empty() ? entry.legacy_table() : entry.input_files(0).column_family())};
  for (const auto& file : entry.input_files()) compaction.inputs.push_back(number_of(file));
  for (const auto& file : entry.output_files()) compaction.outputs.push_back(number_of(file));
  for (const std::uint64_t file : entry.legacy_inputs())
    compaction.inputs.push_back(store::FileNumber{file});
  for (const std::uint64_t file : entry.legacy_outputs())
    compaction.outputs.push_back(store::FileNumber{file});
  return compaction;
}

std::vector<store::Compaction> logged_compactions(const store::Database& database) {
  std::vector<store::Compaction> all;
  database.scan(kCompactionLogTable, {}, {}, [&](std::string_view /*row*/, std::string_view bytes) {
    all.push_back(decode_compaction(bytes));
    return true;
  });
  return all;
}

}  // namespace reclaimsim::om::impl
