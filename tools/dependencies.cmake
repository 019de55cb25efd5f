# Names every missing library at once, with the command that installs them on Debian.

if(BOUGH_BUILD_PYTHON)
  find_package(Python 3.11 COMPONENTS Interpreter Development.Module)
endif()
find_package(TBB QUIET)
if(NOT TBB_FOUND AND Python_Interpreter_FOUND)
  execute_process(
    COMMAND ${Python_EXECUTABLE} -c
            "from importlib.metadata import files; print(*(f.locate().resolve().parent for f in files('tbb-devel') if f.name == 'TBBConfig.cmake'))"
    OUTPUT_VARIABLE tbb_from_pip OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  find_package(TBB QUIET HINTS ${tbb_from_pip})
endif()

set(missing)
macro(bough_need package debian_name)
  find_package(${package} QUIET ${ARGN})
  if(NOT ${package}_FOUND)
    list(APPEND missing ${debian_name})
  endif()
endmacro()

bough_need(BZip2 libbz2-dev)
bough_need(Eigen3 libeigen3-dev NO_MODULE)
bough_need(fmt libfmt-dev)
bough_need(nlohmann_json nlohmann-json3-dev)
bough_need(TBB libtbb-dev)
bough_need(ZLIB zlib1g-dev)
bough_need(zstd libzstd-dev)
if(BOUGH_BUILD_COMMAND)
  bough_need(Boost libboost-program-options-dev COMPONENTS program_options)
  find_path(XXHASH_INCLUDE_DIR xxhash.h)
  if(NOT XXHASH_INCLUDE_DIR)
    list(APPEND missing libxxhash-dev)
  endif()
endif()
if(BOUGH_BUILD_PYTHON AND NOT Python_FOUND)
  list(APPEND missing python3-dev)
endif()

if(missing)
  list(JOIN missing " " missing)
  message(FATAL_ERROR "bough needs libraries that were not found. On Debian or Ubuntu, run as root\n"
                      "  apt-get install ${missing}\n"
                      "and elsewhere install your system's equivalents.")
endif()
