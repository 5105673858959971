wirewrap_library(media PRECOMPILE formats/disk_format.hpp USES wirewrap_waveforms ZLIB::ZLIB)
target_link_libraries(wirewrap_media PRIVATE nlohmann_json::nlohmann_json)
