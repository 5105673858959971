wirewrap_assemble(I8080 SOURCE read_tracks.asm OUTPUT read_tracks.bin)

wirewrap_test(doubler SOURCES read_tracks.bin USES wirewrap_program wirewrap_media)
target_compile_definitions(test_doubler PRIVATE
  READ_TRACKS="${CMAKE_CURRENT_BINARY_DIR}/read_tracks.bin")
