// Reading and writing real files. Everything here throws InputError, naming the file and the cause.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "reclaimsim/trace.h"

namespace reclaimsim {

// Refuses a file over the size limit of a trace. "-" is standard input.
std::string read_file(const std::filesystem::path& path);

// The paths, with each directory replaced by the files in and below it that end in `extension`.
std::vector<std::string> expand_directories(const std::vector<std::string>& paths,
                                            std::string_view extension);

// However they are spelt, and also if the file is not there yet.
bool same_file(const std::filesystem::path& one, const std::filesystem::path& other);
InputError overwrite_error(std::string_view option, const std::string& path);

// For use before the work starts, so that an hour's results are not lost to a typo. They create
// nothing.
void check_can_write_in(const std::filesystem::path& directory);
void check_can_write(const std::filesystem::path& path);

// Whoever reads the file sees all of the old content or all of the new. If the new cannot be
// written, the old is removed, so that it does not pass for the new.
void replace_file(const std::filesystem::path& path, std::string_view content);

// Writes all of the file or none, unless one with other content is there. True if the file now has
// this content.
bool write_unless_different(const std::filesystem::path& path, std::string_view content);

// Saves as STEM.EXTENSION, or as STEM-2.EXTENSION and so on when that holds something else.
std::filesystem::path save_new_file(const std::filesystem::path& directory, std::string_view stem,
                                    std::string_view extension, std::string_view content);

}  // namespace reclaimsim
