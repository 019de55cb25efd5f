find_package(BZip2 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)
find_package(zstd REQUIRED)

add_library(bough_io STATIC)
bough_layer(bough_io)
target_link_libraries(bough_io PUBLIC bough_engine
                               PRIVATE BZip2::BZip2 fmt::fmt nlohmann_json::nlohmann_json ZLIB::ZLIB
                                       zstd::libzstd_shared)
