// ---- Reads of several families at once

void multi_get_everywhere(const std::vector<Expect>& readers, const std::vector<string>& wanted) {
  std::vector<ColumnFamilyHandle*> handles;
  std::vector<Slice> slices;
  for (const Expect& reader : readers) {
    handles.insert(handles.end(), wanted.size(), db[reader.family]);
    slices.insert(slices.end(), wanted.begin(), wanted.end());
  }
  std::vector<string> strings;
  std::vector<PinnableSlice> bytes(slices.size());
  std::vector<Status> statuses(slices.size());
  if (multi_get_form == MultiGetForm::vectors) {
    statuses = db->MultiGet(readers[0].reading(), handles, slices, &strings);
    for (size_t at = 0; at < strings.size(); ++at) bytes[at].PinSelf(strings[at]);
  } else {
    db->MultiGet(readers[0].reading(), slices.size(), handles.data(), slices.data(), bytes.data(),
                 statuses.data());
  }
  for (size_t at = 0; at < slices.size(); ++at) {
    readers[at / wanted.size()].compare("MultiGet", slices[at].ToString(), statuses[at], bytes[at]);
  }
}

void scan_everywhere(const std::vector<Expect>& readers) {
  std::vector<ColumnFamilyHandle*> handles;
  for (const Expect& reader : readers) handles.push_back(db[reader.family]);
  std::vector<Iterator*> made;
  ok(db->NewIterators(readers[0].reading(), handles, &made));
  const std::vector<std::unique_ptr<Iterator>> all(made.begin(), made.end());
  for (size_t at = 0; at < all.size(); ++at) readers[at].scan_with(*all[at], false);
}
