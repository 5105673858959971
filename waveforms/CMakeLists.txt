# GTKWave's FST writer, as Verilator ships it. It is not ours, so it is built without warnings.
set(fst ${VERILATOR_ROOT}/include/gtkwave)
add_library(gtkwave_fst STATIC ${fst}/fstapi.c ${fst}/fastlz.c ${fst}/lz4.c)
target_include_directories(gtkwave_fst SYSTEM PUBLIC ${fst})
target_compile_definitions(gtkwave_fst PRIVATE
  FST_CONFIG_INCLUDE="${CMAKE_CURRENT_SOURCE_DIR}/write/fst_settings.h")
target_compile_options(gtkwave_fst PRIVATE -w)
target_link_libraries(gtkwave_fst PUBLIC ZLIB::ZLIB)

wirewrap_library(waveforms USES wirewrap_support)
target_link_libraries(wirewrap_waveforms PRIVATE gtkwave_fst PkgConfig::LibZip)
