#include <fmt/format.h>
#include <rocksdb/sst_file_writer.h>

#include "properties/rocksdb/events/writing.h"
#include "properties/rocksdb/target/files.h"

namespace reclaimsim::rocksdb_subject {
namespace {

const std::string kStaging = "/staging";

Status write_file(Rig& rig, const std::string& path, const Writes& writes) {
  rocksdb::SstFileWriter writer({}, rig.primary->options(writes[0].family),
                                rig.primary->family(writes[0].family));
  const Code file = rig.script.variable("writer");
  rig.script.line("SstFileWriter {}(EnvOptions(), db.options({}), {});", file, writes[0].family,
                  rig.primary->family(writes[0].family));
  rig.script.call("{}.Open({})", file, Path{path});
  Status status = writer.Open(path);
  for (const model::Write& write : writes) {
    if (!status.ok()) return status;
    rig.script.call("{}.{}({})", file, rig.script.verb(write), rig.script.operands(write));
    status = add_to_file(writer, write);
  }
  if (status.ok()) rig.script.call("{}.Finish()", file);
  return status.ok() ? writer.Finish() : status;
}

std::string objection_to_ingest(const Rig& rig, const Writes& writes) {
  if (rig.config.writes_before_commit()) return "ingestion does not go with these transactions";
  if (rig.config.has_timestamps()) return "ingestion does not go with timestamps";
  for (const model::Write& write : writes) {
    if (write.kind == model::Write::Kind::erase_once) return "a file holds no single delete";
    if (write.kind == model::Write::Kind::erase_range && write.key == write.end)
      return "the range is empty";
  }
  return objection_to(rig, writes);
}

std::string ingest_files(Rig& rig, const Event& event) {
  const std::vector<Writes> files = files_of(rig.event, event);
  Writes writes;
  for (const Writes& file : files) writes.insert(writes.end(), file.begin(), file.end());
  if (const std::string objection = objection_to_ingest(rig, writes); !objection.empty()) {
    return refused(objection);
  }
  remember_keys(rig, writes);

  rig.script.call("env->CreateDirIfMissing({})", Path{kStaging});
  Status status = rig.env().CreateDirIfMissing(kStaging);
  std::vector<rocksdb::IngestExternalFileArg> arguments;
  for (std::size_t index = 0; index < files.size() && status.ok(); ++index) {
    Family* const family = rig.primary->family(files[index][0].family);
    if (arguments.empty() || arguments.back().column_family != family) {
      arguments.emplace_back().column_family = family;
      arguments.back().options = ingest_options(event);
    }
    const std::string path = fmt::format("{}/{}-{}.sst", kStaging, rig.event, index);
    arguments.back().external_files.push_back(path);
    status = write_file(rig, path, files[index]);
  }
  if (const Ending written = rig.judge("SstFileWriter", status); !written.done()) {
    return written.reply;
  }
  rig.script.call("db->IngestExternalFiles({})", arguments);
  const Ending ending = rig.judge("IngestExternalFiles", rig.db().IngestExternalFiles(arguments),
                                  Refusal::is_allowed);
  rig.unlogged(ending, [&](model::Store& store) { store.apply(writes); });
  if (!ending.refused()) {
    rig.journal.wrote(writes, ending.done() ? "" : ", and is interrupted");
  }
  return ending.reply;
}

}  // namespace

std::vector<Operation> ingestion_operations() {
  return {{{"ingest",
            {key_field("item", Field::Count::many)},
            {family_field(), number_field("size", 0, 100'000), flag("apart"), flag("move"),
             flag("write-seqno"), flag("no-seqno"), flag("verify"), during_any_job()},
            EventSpec::Role::request,
            "ingest items as in `batch`: one file for each family, or with `apart` for each item"},
           ingest_files,
           {8, Feature::ingestion}}};
}

}  // namespace reclaimsim::rocksdb_subject
