# A simulation waits only for the drives, the watches and the recorders.
wirewrap_library(testbench USES wirewrap_netlist wirewrap_cpu wirewrap_media wirewrap_waveforms)
target_link_libraries(wirewrap_testbench PRIVATE nlohmann_json::nlohmann_json PNG::PNG)
wirewrap_cold_folders(wirewrap_testbench testbench debugger discovery machine)
# For the trace writer's prefetch. A processor that has BMI2 but not this takes it as no operation.
if(WIREWRAP_BMI2)
  target_compile_options(wirewrap_testbench PRIVATE -mprfchw)
endif()
