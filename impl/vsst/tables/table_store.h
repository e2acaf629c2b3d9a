// The tables of one directory. There is one reader for each backing file, whatever the number of
// virtual tables on it, and everything read through here is held to the table's own bounds.
#pragma once

#include <list>
#include <map>
#include <memory>
#include <vector>

#include "impl/vsst/base/options.h"
#include "impl/vsst/files/directory.h"
#include "impl/vsst/tables/file_reader.h"
#include "impl/vsst/tables/table.h"

namespace reclaimsim::vsst {

class TableStore {
 public:
  TableStore(Options options, Directory directory);

  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] const Directory& directory() const { return directory_; }
  [[nodiscard]] const TableFormat& format() const { return format_; }

  Status reader(FileNumber file, std::shared_ptr<const FileReader>& reader);
  void close_reader(FileNumber file);
  [[nodiscard]] std::size_t open_readers() const { return readers_.size(); }

  // The store and the table must outlive the cursor.
  Status open_cursor(const Table& table, std::unique_ptr<Cursor>& cursor);

  // Appends the parts of the table's range deletes that lie in `span`.
  Status collect_range_deletes(const Table& table, const Span& span,
                               std::vector<RangeDelete>& range_deletes);

  // The tightest bounds of all that the table holds in `span`; absent if it holds nothing there.
  Status data_extent(const Table& table, const Span& span, std::optional<Span>& extent);

 private:
  struct OpenFile {
    FileNumber number;
    std::shared_ptr<const FileReader> reader;
  };

  Options options_;
  Directory directory_;
  TableFormat format_;
  std::list<OpenFile> by_last_use_;
  std::map<FileNumber, std::list<OpenFile>::iterator> readers_;
};

}  // namespace reclaimsim::vsst
