#include "impl/store/sst_file.h"

#include <fmt/core.h>
#include <rocksdb/iterator.h>
#include <rocksdb/sst_file_reader.h>
#include <rocksdb/sst_file_writer.h>

#include <utility>

#include "impl/store/tombstones.h"

namespace reclaimsim::store {
namespace {

class PutCursor final : public KeyCursor {
 public:
  PutCursor(std::unique_ptr<rocksdb::SstFileReader> reader, std::string path, std::string prefix)
      : reader_(std::move(reader)),
        rows_(reader_->NewIterator({})),
        path_(std::move(path)),
        prefix_(std::move(prefix)) {
    rows_->Seek(prefix_);
  }
  std::optional<std::string_view> key() const override {
    check(rows_->status(), "read", path_);
    if (!rows_->Valid() || !rows_->key().starts_with(prefix_)) return std::nullopt;
    return rows_->key().ToStringView();
  }
  void next() override { rows_->Next(); }

 private:
  std::unique_ptr<rocksdb::SstFileReader> reader_;
  std::unique_ptr<rocksdb::Iterator> rows_;
  std::string path_;
  std::string prefix_;
};

// RocksDB refuses an empty file, so the file is made with the first key.
class SstWriter final : public TableWriter {
 public:
  SstWriter(const RocksContext& context, Column column, const std::string& path)
      : context_(context), column_(column), path_(context.absolute(path)) {}

  void add(std::string_view key, std::optional<std::string_view> value) override {
    if (!writer_) {
      writer_.emplace(rocksdb::EnvOptions(),
                      rocksdb::Options(context_.database, context_.column_options(column_)));
      check(writer_->Open(path_), "create", path_);
    }
    check(value ? writer_->Put(key, *value) : writer_->Delete(key), "write", path_);
  }

  bool finish() override {
    if (writer_) check(writer_->Finish(), "finish", path_);
    return writer_.has_value();
  }

 private:
  const RocksContext& context_;
  Column column_;
  std::string path_;
  std::optional<rocksdb::SstFileWriter> writer_;
};

}  // namespace

std::string file_name(FileNumber number) {
  return fmt::format("{:06}.sst", static_cast<std::uint64_t>(number));
}

FileKeys read_sst_keys(const RocksContext& context, const std::string& path,
                       const std::string& prefix) {
  auto reader =
      std::make_unique<rocksdb::SstFileReader>(rocksdb::Options(context.database, context.tracked));
  check(reader->Open(context.absolute(path)), "open", path);
  FileKeys keys;
  keys.tombstones = read_tombstones(*reader->GetTableProperties(), prefix);
  keys.puts = std::make_unique<PutCursor>(std::move(reader), path, prefix);
  return keys;
}

std::unique_ptr<TableWriter> make_sst_writer(const RocksContext& context, Column column,
                                             const std::string& path) {
  return std::make_unique<SstWriter>(context, column, path);
}

}  // namespace reclaimsim::store
