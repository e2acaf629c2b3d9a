// ---- Table and blob files

// Later releases have dropped the parameter `force`, and never do.
Status enable_deletions(auto& database) {
  if constexpr (requires { database.EnableFileDeletions(false); }) {
    return database.EnableFileDeletions(false);
  } else {
    return database.EnableFileDeletions();
  }
}

// `count` files of a level, after the first `skip`.
std::vector<string> tables(ColumnFamilyHandle* family, size_t level, size_t skip, size_t count) {
  ColumnFamilyMetaData layout;
  db->GetColumnFamilyMetaData(family, &layout);
  const auto& files = layout.levels.at(level).files;
  if (files.size() < skip + count) leave_course("a level has fewer tables");
  std::vector<string> names;
  for (size_t at = skip; at < skip + count; ++at) names.push_back(files[at].name);
  return names;
}

std::set<uint64_t> data_files_in(const string& directory) {
  std::set<uint64_t> numbers;
  std::error_code if_missing;
  for (const fs::path file : fs::directory_iterator(directory, if_missing)) {
    if (file.extension() == ".sst" || file.extension() == ".blob") {
      numbers.insert(std::stoull(file.filename()));
    }
  }
  return numbers;
}

std::set<uint64_t> live_files() {
  std::set<uint64_t> numbers;
  for (const auto& family : db.families) {
    ColumnFamilyMetaData layout;
    db->GetColumnFamilyMetaData(family.second, &layout);
    for (const LevelMetaData& level : layout.levels) {
      for (const SstFileMetaData& file : level.files) numbers.insert(file.file_number);
    }
    for (const BlobMetaData& file : layout.blob_files) numbers.insert(file.blob_file_number);
  }
  return numbers;
}

void expect_all_in(const std::set<uint64_t>& some, const std::set<uint64_t>& all, const string& or_else) {
  for (const uint64_t number : some) {
    if (!all.contains(number)) fail("the table or blob file " + std::to_string(number) + " " + or_else);
  }
}

void expect_at_most(size_t most, const string& part_of_name, const string& directory) {
  size_t count = 0;
  for (const fs::path file : fs::directory_iterator(directory)) {
    count += file.filename().string().find(part_of_name) != string::npos;
  }
  if (count > most) fail(std::to_string(count) + " files have " + part_of_name + " in their names");
}

void expect_no_open_file() {
  for (const fs::path descriptor : fs::directory_iterator("/proc/self/fd")) {
    std::error_code if_gone;
    const string file = fs::read_symlink(descriptor, if_gone);
    if (file.starts_with((fs::current_path() / "disk").string())) fail(file + " is still open");
  }
}
