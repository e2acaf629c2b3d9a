// ---- A database on a copy of all files, which leaves the originals as they are

Database copy;

Status open_copy(Mode mode, const string& path, const string& wal_path) {
  fs::remove_all("copy");
  fs::copy("disk", "copy", fs::copy_options::recursive);
  awaited_env = new HeldEnv(FileSystem::Default());
  return copy.open(mode, "copy" + path, wal_path.empty() ? "" : "copy" + wal_path, awaited_env);
}

void close_copy() {
  copy.close();
  awaited_env = env;
}
