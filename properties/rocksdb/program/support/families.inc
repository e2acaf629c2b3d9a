// ---- Checkpoints, exports, and new column families

std::map<string, ExportImportFilesMetaData*> exports;

std::unique_ptr<Checkpoint> checkpoint_maker() {
  Checkpoint* maker = nullptr;
  ok(Checkpoint::Create(db.get(), &maker));
  return std::unique_ptr<Checkpoint>(maker);
}

Status create_family(const string& name) {
  ColumnFamilyHandle* handle = nullptr;
  const Status status = db->CreateColumnFamily(db.options(name), name, &handle);
  if (handle != nullptr) db.families[name] = handle;
  return status;
}

Status import_family(const string& name, const string& exported, bool moves_files) {
  if (exports[exported] == nullptr) leave_course("there is no export " + exported);
  ImportColumnFamilyOptions options;
  options.move_files = moves_files;
  ColumnFamilyHandle* handle = nullptr;
  const Status status =
      db->CreateColumnFamilyWithImport(db.options(name), name, options, *exports[exported], &handle);
  if (status.ok()) db.families[name] = handle;
  return status;
}

void remove_tree(const string& directory) {
  std::vector<string> names;
  env->GetChildren(directory, &names);
  std::ranges::sort(names);
  for (const string& name : names) {
    if (!env->DeleteFile(directory + "/" + name).ok()) remove_tree(directory + "/" + name);
  }
  env->DeleteDir(directory);
}
