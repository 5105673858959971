#include "support/fingerprint.hpp"

#include "support/mapped_file.hpp"

#include <fmt/core.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace wirewrap {

void Fingerprint::add(std::string_view text) {
    const XXH128_hash_t hash = XXH3_128bits_withSeed(text.data(), text.size(), hash_[0] ^ hash_[1]);
    hash_ = {hash.high64, hash.low64};
}

void Fingerprint::add_file(const std::filesystem::path& file) {
    add(as_text(MappedFile(file, UINTMAX_MAX).bytes()));
}

std::string Fingerprint::text() const {
    return fmt::format("{:016x}{:016x}", hash_[0], hash_[1]);
}

} // namespace wirewrap
