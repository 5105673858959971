# GTKWave's FST writer, as Verilator ships it. It is not ours, so it is built without warnings.
# write/fst_writer.hpp includes the writer itself, and these are its packers.
set(fst ${VERILATOR_ROOT}/include/gtkwave)
add_library(gtkwave_fst STATIC ${fst}/fastlz.c ${fst}/lz4.c)
target_include_directories(gtkwave_fst SYSTEM PUBLIC ${fst})
target_compile_options(gtkwave_fst PRIVATE -w)

wirewrap_library(waveforms USES wirewrap_support)
set_source_files_properties(write/fst_format.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# A program with a traced Verilated module of its own brings the writer too, so ours stays private.
add_custom_command(TARGET wirewrap_waveforms POST_BUILD VERBATIM
  COMMAND ${CMAKE_OBJCOPY} --wildcard -L fst* -L _Z[0-9]*fst* -L _Z[0-9]*Jenkins*
          $<TARGET_FILE:wirewrap_waveforms>)
target_link_libraries(wirewrap_waveforms PRIVATE
  gtkwave_fst PkgConfig::LibZip ZLIB::ZLIB)
